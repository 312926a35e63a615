/// The way between the host's threads and Python.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <functional>
#include <span>
#include <vector>

namespace circa::python {

namespace nb = nanobind;

/// Releases the GIL while it lives.
class ReleasedGil {
public:
    ReleasedGil() : state_(PyEval_SaveThread()) {}
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;
    ~ReleasedGil();

private:
    PyThreadState* state_;
};

/// Calls a method of an adapter in _adapters.py, on a thread that may or may not hold the GIL.
/// `arguments` and `receive` run with it. Throws a Refusal or a Fault, as the adapter says.
void call_adapter(nb::handle adapter, const char* method,
                  const std::function<nb::tuple()>& arguments,
                  const std::function<void(nb::handle)>& receive = {});

template <class Value>
using ArrayIn = nb::ndarray<const Value, nb::c_contig, nb::device::cpu>;

template <class Value>
std::vector<Value> vector_of(nb::handle array) {
    const auto given = nb::cast<ArrayIn<Value>>(array);
    return {given.data(), given.data() + given.size()};
}

/// A flat NumPy array that owns the values.
template <class Value>
nb::object array_of(std::vector<Value> values) {
    auto* kept = new std::vector<Value>(std::move(values));
    const nb::capsule owner(
        kept, [](void* own) noexcept { delete static_cast<std::vector<Value>*>(own); });
    return nb::cast(nb::ndarray<nb::numpy, Value>(kept->data(), {kept->size()}, owner));
}

template <class Value>
nb::object array_of(std::span<const Value> values) {
    return array_of(std::vector(values.begin(), values.end()));
}

/// One array for each of these fields of the records.
template <class Record, class... Field>
nb::tuple arrays_of(const std::vector<Record>& records, Field Record::*... fields) {
    const auto column = [&]<class Value>(Value Record::* field) {
        std::vector<Value> values;
        values.reserve(records.size());
        for (const Record& record : records) {
            values.push_back(record.*field);
        }
        return array_of(std::move(values));
    };
    return nb::make_tuple(column(fields)...);
}

}  // namespace circa::python
