// What all commands share: setting flags, running with Ctrl-C and progress, and the forms of a result.
#include "call.hpp"

#include <atomic>
#include <chrono>
#include <future>
#include <mutex>
#include <nlohmann/json.hpp>
#include <utility>

#include "fairset/error.hpp"
#include "module.hpp"

namespace fairset::python {
namespace {

constexpr std::chrono::milliseconds poll_interval{50};

const Setting& table_setting(const Call& call, const std::string& name) {
  const Setting* setting = call.settings.find(name);
  if (setting == nullptr || !setting->take_table) throw InputError(name + " is not a table");
  return *setting;
}

/// The name, the word for the value, and the shape: toggle, value, list or table.
nb::list list_flags(const Call& call) {
  nb::list flags;
  for (const Setting& setting : call.settings.all()) {
    const char* shape = setting.take_table                        ? "table"
                        : setting.shape == Setting::Shape::toggle ? "toggle"
                        : setting.shape == Setting::Shape::list   ? "list"
                                                                  : "value";
    flags.append(nb::make_tuple(setting.name, setting.kind, shape));
  }
  return flags;
}

/// Hands the latest progress from the solver's threads to Python's.
class Mailbox {
 public:
  void put(const Progress& progress) {
    const std::lock_guard lock(mutex_);
    latest_ = progress;
  }
  std::optional<Progress> take() {
    const std::lock_guard lock(mutex_);
    return std::exchange(latest_, std::nullopt);
  }

 private:
  std::mutex mutex_;
  std::optional<Progress> latest_;
};

/// Python handles signals only while it runs, so this thread stays free to ask it to, and to tell `listener` of
/// progress. An exception from either ends the search; it is raised then, unless it is StopIteration.
Presentation run_call(Call& call, const nb::object& listener) {
  std::atomic<bool> interrupt = false;
  Mailbox mailbox;
  call.options.interrupt = &interrupt;
  if (!listener.is_none()) call.options.progress = [&](const Progress& progress) { mailbox.put(progress); };
  auto result = std::async(std::launch::async, [&] { return call.run(); });

  std::optional<nb::python_error> raised;
  for (bool has_ended = false; !has_ended;) {
    {
      const nb::gil_scoped_release release;
      has_ended = result.wait_for(poll_interval) == std::future_status::ready;
    }
    if (interrupt) continue;
    try {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      if (const std::optional<Progress> progress = mailbox.take()) listener(progress->objective, progress->bound);
    } catch (const nb::python_error& error) {
      interrupt = true;
      if (!error.matches(PyExc_StopIteration)) raised.emplace(error);
    }
  }
  call.options.interrupt = nullptr;
  call.options.progress = nullptr;
  if (raised) throw nb::python_error(std::move(*raised));
  return result.get();
}

/// File names need not be valid UTF-8.
std::string json_text(const nlohmann::ordered_json& json) {
  return json.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

void bind_presentation(nb::module_& module) {
  const auto json = [](const Presentation& shown) { return json_text(shown.json()); };
  const auto table = [](const Presentation& shown, const std::string& name) { return json_text(shown.table(name)); };
  const auto write = [](const Presentation& shown, const std::string& path, bool as_json, bool raw) {
    shown.write(path, {as_json, raw});
  };
  const auto write_table = [](const Presentation& shown, const std::string& name, const std::string& path, bool raw) {
    shown.write_table(name, path, {false, raw});
  };
  nb::class_<Presentation>(module, "Presentation")
      .def("warnings", &Presentation::warnings)
      .def("summary", &Presentation::summary, WithoutGil())
      .def("explanation", &Presentation::explanation)
      .def("report", &Presentation::report, WithoutGil())
      .def("json", json, WithoutGil())
      .def("table", table, WithoutGil())
      .def("write", write, WithoutGil())
      .def("write_table", write_table, WithoutGil())
      .def("write_certificate", &Presentation::write_certificate, WithoutGil());
}

}  // namespace

void bind_call(nb::module_& module) {
  const auto set = [](Call& call, const std::string& name, const std::string& value) {
    call.settings.set(name, value);
  };
  const auto read = [](const Call& call, const std::string& name, const std::string& path) {
    return read_table(path, call.settings.reading_for(table_setting(call, name).use));
  };
  const auto set_table = [](Call& call, const std::string& name, const Table& table) {
    table_setting(call, name).take_table(table);
  };
  bind_presentation(module);
  module.def("check_answer_path", check_answer_path);
  nb::class_<Call>(module, "Call")
      .def("flags", list_flags)
      .def("set", set)
      .def("given", [](const Call& call) { return call.settings.given(); })
      .def("read_table", read, WithoutGil())
      .def("set_table", set_table)
      .def("run", run_call, nb::arg().none());
}

}  // namespace fairset::python
