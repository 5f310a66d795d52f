//go:build unix

#define _GNU_SOURCE
#include <dlfcn.h>

#include "_cgo_export.h"

const char *krca_library_path(void) {
  Dl_info found;
  return dladdr((void *)krca_library_path, &found) ? found.dli_fname : "";
}

// The host later opens the same file, and so finds the callback set.
bool krca_prepare_companion(const char *path) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  void **callback = library ? dlsym(library, "krca_on_load") : NULL;
  if (callback) {
    *callback = krcaOnLoad;
  }
  return callback != NULL;
}
