// Turns C++ functions into Python ones: conversions, and exceptions at the boundary.
#pragma once
#include "lock.h"

inline PyObject* checked(PyObject* object) {
  if (!object) throw PythonError();
  return object;
}

struct Release {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Owned = std::unique_ptr<PyObject, Release>;

// The Python object around a T. `owner` keeps alive what the T points into.
template <class T>
struct Object {
  PyObject_HEAD
  T* value;
  PyObject* owner;
  static PyTypeObject* type;

  static PyObject* wrap(std::unique_ptr<T> value, PyObject* owner) {
    auto* self = reinterpret_cast<Object*>(checked(PyType_GenericAlloc(type, 0)));
    self->value = value.release();
    self->owner = owner;
    Py_XINCREF(owner);
    return reinterpret_cast<PyObject*>(self);
  }
  static void destroy(PyObject* object) {
    auto* self = reinterpret_cast<Object*>(object);
    delete self->value;
    Py_XDECREF(self->owner);
    PyObject_Free(object);
    Py_DECREF(type);
  }
  static bool prepare(const char* name, PyMethodDef* methods) {
    PyType_Slot slots[] = {{Py_tp_dealloc, (void*)destroy}, {Py_tp_methods, methods}, {0, nullptr}};
    PyType_Spec spec = {name, sizeof(Object), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    return (type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec))) != nullptr;
  }
};
template <class T>
PyTypeObject* Object<T>::type = nullptr;

// A contiguous buffer of doubles, such as an array.array or a NumPy array.
struct Doubles {
  std::shared_ptr<Py_buffer> view;
  const double* data() const { return static_cast<const double*>(view->buf); }
  size_t size() const { return view->len / sizeof(double); }
};

inline void read(PyObject* o, PyObject*& out) { out = o; }
inline void read(PyObject* o, bool& out) { out = PyObject_IsTrue(o) > 0; }
inline void read(PyObject* o, double& out) { out = PyFloat_AsDouble(o); }
inline void read(PyObject* o, i64& out) { out = PyLong_AsLongLong(o); }
inline void read(PyObject* o, u64& out) { out = PyLong_AsUnsignedLongLong(o); }
inline void read(PyObject* o, u32& out) { out = u32(PyLong_AsUnsignedLong(o)); }
inline void read(PyObject* o, Doubles& out) {
  out.view.reset(new Py_buffer(), [](Py_buffer* view) { PyBuffer_Release(view), delete view; });
  if (PyObject_GetBuffer(o, out.view.get(), PyBUF_C_CONTIGUOUS | PyBUF_FORMAT) < 0) throw PythonError();
  require(!strcmp(out.view->format, "d"), "expected doubles");
}
template <class T>
void read(PyObject* o, T*& out) {
  require(Py_TYPE(o) == Object<T>::type, "wrong kind of object");
  out = reinterpret_cast<Object<T>*>(o)->value;
}
template <class T>
void read(PyObject* o, vector<T>& out) {
  Owned items(checked(PySequence_Tuple(o)));  // a list could change while it is read
  out.resize(PyTuple_GET_SIZE(items.get()));
  for (size_t i = 0; i < out.size(); ++i) read(PyTuple_GET_ITEM(items.get(), i), out[i]);
}

inline PyObject* write(PyObject* value) { return checked(value); }
inline PyObject* write(double value) { return checked(PyFloat_FromDouble(value)); }
inline PyObject* write(i64 value) { return checked(PyLong_FromLongLong(value)); }
inline PyObject* write(u64 value) { return checked(PyLong_FromUnsignedLongLong(value)); }
inline PyObject* write(u32 value) { return write(u64(value)); }
template <class T>
PyObject* write(const vector<T>& values) {
  Owned list(checked(PyList_New(values.size())));
  for (size_t i = 0; i < values.size(); ++i) PyList_SET_ITEM(list.get(), i, write(values[i]));
  return list.release();
}

inline PyObject* none() { Py_RETURN_NONE; }

// Held for the length of a method. sharing.h says what that takes for each kind of `self`.
template <class Self>
struct Turn {
  explicit Turn(Self) {}
};

template <class R, class Self, class... Args, size_t... I>
PyObject* unpack(R (*function)(Self, Args...), PyObject* self, PyObject* args, std::index_sequence<I...>) {
  require(PyTuple_GET_SIZE(args) == sizeof...(Args), "wrong number of arguments");
  Self subject;
  read(self, subject);
  std::tuple<Args...> values;
  (void)std::initializer_list<int>{(read(PyTuple_GET_ITEM(args, I), std::get<I>(values)), 0)...};
  if (PyErr_Occurred()) throw PythonError();
  Turn<Self> turn(subject);
  return write(function(subject, std::move(std::get<I>(values))...));
}

template <class R, class Self, class... Args>
PyObject* invoke(R (*function)(Self, Args...), PyObject* self, PyObject* args) {
  try {
    return unpack(function, self, args, std::index_sequence_for<Args...>());
  } catch (PythonError&) {
  } catch (Exhausted&) {
    PyErr_SetString(PyExc_OverflowError, "the budget of steps is spent");
  } catch (Refused& error) {
    PyErr_SetString(PyExc_RuntimeError, error.what());
  } catch (std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (std::exception& error) {
    PyErr_SetString(PyExc_ValueError, error.what());
  }
  return nullptr;
}

// An entry of a method table, from a lambda whose first parameter is `self`.
#define METHOD(name, ...) \
  {name, [](PyObject* self, PyObject* args) { return invoke(+__VA_ARGS__, self, args); }, METH_VARARGS, nullptr}
