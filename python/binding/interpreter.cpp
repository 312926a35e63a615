#include "interpreter.hpp"

#include <nanobind/stl/string.h>
#include <unistd.h>
#include <circa/basics.hpp>

namespace circa::python {
namespace {

/// While the interpreter ends, it unwinds any other thread that asks for the GIL. In C++ that would
/// abort the process, so such a thread waits here until the process is gone.
template <class Call>
auto or_wait_for_good(const Call& call) noexcept {
    try {
        return call();
    } catch (...) {
        while (true) {
            pause();
        }
    }
}

class HeldGil {
public:
    HeldGil()
        : state_(or_wait_for_good([] {
              while (Py_IsInitialized() == 0) {
                  pause();
              }
              return PyGILState_Ensure();
          })) {}
    HeldGil(const HeldGil&) = delete;
    HeldGil& operator=(const HeldGil&) = delete;
    ~HeldGil() {
        or_wait_for_good([this] { PyGILState_Release(state_); });
    }

private:
    PyGILState_STATE state_;
};

}  // namespace

ReleasedGil::~ReleasedGil() {
    or_wait_for_good([this] { PyEval_RestoreThread(state_); });
}

void call_adapter(nb::handle adapter, const char* method,
                  const std::function<nb::tuple()>& arguments,
                  const std::function<void(nb::handle)>& receive) {
    const HeldGil gil;
    try {
        const nb::object call = adapter.attr("call");
        const nb::tuple given = nb::make_tuple(method, arguments());
        PyObject* const raw =
            or_wait_for_good([&] { return PyObject_CallObject(call.ptr(), given.ptr()); });
        if (raw == nullptr) {
            throw nb::python_error();
        }
        const nb::object answer = nb::steal(raw);
        const auto outcome = nb::cast<std::string>(answer[0]);
        if (outcome == "refused") {
            throw Refusal(nb::cast<std::string>(answer[1]));
        }
        if (outcome == "failed") {
            throw Fault(nb::cast<std::string>(answer[1]));
        }
        if (receive) {
            receive(answer[1]);
        }
    } catch (const nb::python_error& error) {
        throw Fault(error.what());  // That one needs the GIL even to be destroyed.
    }
}

}  // namespace circa::python
