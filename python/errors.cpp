// The library's InputError, as Python's.
#include "bindings.hpp"
#include "iabc/error.hpp"

namespace iabc::python {
namespace {

/// A path need not be UTF-8.
py::object text_of(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "surrogateescape");
}

py::object value_of(const Mention& mention) {
  using enum Mention::Kind;
  if (mention.kind == on || mention.kind == off) return py::bool_(mention.kind == on);
  if (mention.kind == number) return py::float_(py::str(mention.value));
  return mention.kind == word ? text_of(mention.value) : py::none();
}

void raise_in_python(const InputError& error) {
  const py::object type = py::module_::import("iabc._errors").attr("InputError");
  const py::object raised = type(printable_lines(error.message(Spelling::keywords)));
  if (!error.file().empty()) raised.attr("file") = text_of(error.file());
  if (error.line() > 0) raised.attr("line") = error.line();
  raised.attr("cause") = printable_lines(error.cause(Spelling::keywords));
  const py::dict named;
  for (const Mention& mention : error.options()) named[mention.keyword.c_str()] = true;
  raised.attr("options") = py::list(named);
  for (const ReadingChoice& choice : error.choices()) {
    const py::dict keywords;
    for (const Mention& mention : choice.options) {
      const py::list values;
      for (const Mention& other : choice.options) {
        if (other.keyword == mention.keyword) values.attr("append")(value_of(other));
      }
      keywords[mention.keyword.c_str()] = values.size() > 1 ? py::object(values) : value_of(mention);
    }
    raised.attr("choices").attr("append")(keywords);
  }
  PyErr_SetObject(type.ptr(), raised.ptr());
}

}  // namespace

void bind_errors() {
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      raise_in_python(error);
    }
  });
}

}  // namespace iabc::python
