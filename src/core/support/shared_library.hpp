#pragma once

#include <dlfcn.h>

#include <string>

#include "iabc/error.hpp"

namespace iabc {

/// A library that is loaded when it is first needed. libarchive and matio bring some 45 others with them,
/// which would more than double the time that every command takes to start.
class SharedLibrary {
 public:
  SharedLibrary(const char* file, const char* package, const char* purpose = "reading this format")
      : handle_(::dlopen(file, RTLD_NOW)) {
    if (handle_ == nullptr)
      throw InputError(std::string(purpose) + " needs " + file + "; install " + package);
  }

  bool has(const char* name) const { return ::dlsym(handle_, name) != nullptr; }

  template <class Function>
  Function* find(const char* name) const {
    void* const address = ::dlsym(handle_, name);
    if (address == nullptr) throw InputError(std::string("an installed library lacks ") + name);
    return reinterpret_cast<Function*>(address);
  }

 private:
  void* handle_;
};

}  // namespace iabc

/// The function that a header declares under this name.
#define IABC_FIND(library, name) (library).find<decltype(name)>(#name)
