#pragma once

#include <clocale>
#if __has_include(<xlocale.h>)
#include <xlocale.h>
#endif

namespace fairset {

/// While it lives, this thread has '.' for a decimal mark and UTF-8 for file names, whatever the program has set.
/// Both libraries follow the locale.
class NeutralLocale {
 public:
  NeutralLocale() : earlier_(uselocale(neutral())) {}
  ~NeutralLocale() { uselocale(earlier_); }
  NeutralLocale(const NeutralLocale&) = delete;
  NeutralLocale& operator=(const NeutralLocale&) = delete;

 private:
  static locale_t neutral() {
    static const locale_t locale = [] {
      const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
      return unicode != nullptr ? unicode : newlocale(LC_CTYPE_MASK, "C", nullptr);
    }();
    return locale;
  }

  locale_t earlier_;
};

}  // namespace fairset
