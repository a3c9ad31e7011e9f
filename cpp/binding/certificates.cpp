#include <nanobind/stl/tuple.h>

#include <cstring>

#include "binding/arrays.hpp"
#include "certificates/checker.h"
#include "simd/dispatch.hpp"

namespace multilat {
namespace {

struct Call {
  Meter& meter;
  std::exception_ptr error;
  std::vector<uint16_t> words;
  size_t n = 0, k = 0;

  // No exception may pass through C.
  template <class Action>
  static int guarded(void* context, Action action) {
    Call& call = *static_cast<Call*>(context);
    try {
      action(call);
    } catch (...) {
      call.error = std::current_exception();
    }
    return bool(call.error);
  }
};

auto verify(const nb::bytes& text, int64_t part, int64_t parts, Control& control) {
  Verification job{};
  job.text = text.c_str(), job.size = int64_t(text.size()), job.part = part, job.parts = parts;
  job.stop = [](void* context) {
    return Call::guarded(context, [](Call& call) { call.meter.tick(1 << 22); });
  };
  job.stated = [](void* context, const uint16_t* words, int64_t n, int64_t k) {
    Call::guarded(context, [&](Call& call) {
      call.words.assign(words, words + n * k), call.n = n, call.k = k;
    });
  };
  Meter meter(control);
  Call call{meter, {}, {}};
  job.context = &call;
  auto run = multilat_verify_portable;
#ifdef MULTILAT_X86
  if (std::strncmp(kernels().name, "avx", 3) == 0) run = multilat_verify_avx2;
#endif
  int status;
  {
    const nb::gil_scoped_release released;
    status = run(&job);
  }
  if (call.error) std::rethrow_exception(call.error);
  return std::tuple(status, std::string(job.why), job.line, job.nodes, job.a, bool(job.doubly),
                    to_numpy(std::move(call.words), {call.n, call.k}));
}

}  // namespace

void bind_certificates(nb::module_& module) { module.def("verify", verify); }

}  // namespace multilat
