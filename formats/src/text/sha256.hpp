#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace fairset {

class Sha256 {
 public:
  Sha256();
  ~Sha256();

  /// Many short pieces cost no more than one long one.
  void add(std::string_view bytes);
  /// The digest in hexadecimal, as sha256sum prints it.
  std::string finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace fairset
