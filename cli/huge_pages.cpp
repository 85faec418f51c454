// A large instance spends a quarter of its time on page faults and address translation, unless its arrays lie in huge
// pages. Most Linux systems give those only on request. Replacing the allocator is for a program to do, not a library,
// and the sanitizers bring their own.
#if defined(__linux__) && !defined(FAIRSET_SANITIZED)

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>

void* operator new(std::size_t size) {
  constexpr std::size_t huge_page = 2 << 20;
  constexpr std::size_t page = 4 << 10;
  auto* memory = static_cast<char*>(std::malloc(size == 0 ? 1 : size));
  if (memory == nullptr) throw std::bad_alloc();
  if (size >= 2 * huge_page) {
    const std::size_t offset = reinterpret_cast<std::uintptr_t>(memory) % page;
    madvise(memory - offset, size + offset, MADV_HUGEPAGE);  // only advice, so a refusal does no harm
  }
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

#endif
