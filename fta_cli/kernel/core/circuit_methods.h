// The module's functions on circuits. ../circuits.py says what each does.
#pragma once
#include "sharing.h"
#include "solve.h"

inline void read(PyObject* o, Netlist& net) {
  vector<PyObject*> parts;
  Owned alive(checked(PySequence_Tuple(o)));
  read(alive.get(), parts);
  require(parts.size() == 3, "a netlist has inputs, gates and outputs");
  read(parts[0], net.inputs), read(parts[1], net.gates), read(parts[2], net.outputs);
}

namespace {

template <class T>
T attribute(PyObject* object, const char* name) {
  Owned found(checked(PyObject_GetAttrString(object, name)));
  T value;
  read(found.get(), value);
  if (PyErr_Occurred()) throw PythonError();
  return value;
}

Circuit circuit_from(PyObject* object) {
  Circuit circuit;
  circuit.events = attribute<u32>(object, "events");
  circuit.operands = attribute<vector<Operands>>(object, "operands");
  circuit.outputs = attribute<Operands>(object, "outputs");
  vector<i64> thresholds = attribute<vector<i64>>(object, "thresholds");
  require(circuit.events < circuit.size() && thresholds.size() == circuit.size(), "bad circuit");
  circuit.thresholds.assign(circuit.size(), kNone);
  for (u32 signal = 0; signal < circuit.size(); ++signal) {
    const Operands& operands = circuit.operands[signal];
    require(operands.empty() == (signal <= circuit.events), "bad gate");
    if (operands.empty()) continue;
    require(u64(thresholds[signal]) <= operands.size() && std::is_sorted(operands.begin(), operands.end()), "bad gate");
    require(operands[0] > kFalse && operands.back() >> 1 < signal, "a gate precedes its input");
    circuit.thresholds[signal] = u32(thresholds[signal]);
  }
  for (u32 output : circuit.outputs) require(output >> 1 < circuit.size(), "no such output");
  return circuit;
}

template <class... Parts>
PyObject* tuple_of(const Parts&... parts) {
  Owned items[] = {Owned(write(parts))...};
  PyObject* tuple = checked(PyTuple_New(sizeof...(Parts)));
  for (size_t i = 0; i < sizeof...(Parts); ++i) PyTuple_SET_ITEM(tuple, i, items[i].release());
  return tuple;
}

template <class Body>
auto without_gil(Body body) {
  decltype(body()) result;
  run(0, 1, [&] { result = body(); });
  return result;
}

PyObject* rewritten(PyObject* object, Circuit (*rewrite)(const Circuit&)) {
  Circuit circuit = circuit_from(object);
  circuit = without_gil([&] { return rewrite(circuit); });
  size_t first = size_t(circuit.events) + 1;
  Owned thresholds(write(vector<u32>(circuit.thresholds.begin() + first, circuit.thresholds.end())));
  Owned operands(checked(PyList_New(circuit.size() - first))), outputs(write(circuit.outputs));
  for (size_t signal = first; signal < circuit.size(); ++signal) {
    Owned list(write(circuit.operands[signal]));
    PyList_SET_ITEM(operands.get(), signal - first, checked(PyList_AsTuple(list.get())));
  }
  return PyObject_CallMethod(object, "with_gates", "OOO", thresholds.get(), operands.get(), outputs.get());
}

PyObject* modules_of(PyObject*, PyObject* object) {
  Circuit circuit = circuit_from(object);
  vector<Module> modules = without_gil([&] { return find_modules(circuit); });
  Owned list(checked(PyList_New(modules.size())));
  for (size_t i = 0; i < modules.size(); ++i)
    PyList_SET_ITEM(list.get(), i, tuple_of(modules[i].root, modules[i].leaves, modules[i].gates));
  return list.release();
}

PyObject* solve_modules(PyObject*, PyObject* object, PyObject* members, u64 budget, PyObject* race) {
  Circuit circuit = circuit_from(object);
  vector<Module> modules = without_gil([&] { return find_modules(circuit); });
  auto shared = std::make_unique<SharedDiagram>();
  shared->current = std::make_shared<Diagram>(u32(circuit.events + modules.size()));
  Owned winner;
  ModuleSolver solver(circuit, *shared->current, budget, [&](const Netlist& net, const vector<u32>& variables) {
    Owned arguments(tuple_of(net.inputs, net.gates, net.outputs, variables));
    winner.reset(checked(PyObject_CallObject(race, arguments.get())));
    Builder* builder;
    read(winner.get(), builder);
    Turn<Builder*> is_whole(builder);
    return builder;
  });
  vector<u32> edges, roots;
  u32 variable = circuit.events;
  for (const Module& module : modules) {
    if (PyErr_CheckSignals() < 0) throw PythonError();
    Owned tested(write(solver.solve(module, variable))), key(write(variable++));
    if (PyObject_SetItem(members, key.get(), tested.get()) < 0) throw PythonError();
    if (module.root) edges.push_back(solver.edge(2 * module.root));
  }
  for (u32 output : circuit.outputs) roots.push_back(solver.edge(output));
  Owned diagram(Object<SharedDiagram>::wrap(std::move(shared), nullptr)), rest(tuple_of(roots, edges, solver.steps));
  Owned head(checked(PyTuple_Pack(1, diagram.get())));
  return PySequence_Concat(head.get(), rest.get());
}

PyMethodDef circuit_functions[] = {
    METHOD("simplify", [](PyObject*, PyObject* circuit) { return rewritten(circuit, rewrite::simplify); }),
    METHOD("isolate", [](PyObject*, PyObject* circuit) { return rewritten(circuit, isolate); }),
    METHOD("find_modules", modules_of),
    METHOD("solve_modules", solve_modules),
    METHOD("largest_first", [](PyObject*, Netlist net, double sign) {
      return without_gil([&] { return OrderGraph(net).largest_first(sign); });
    }),
    METHOD("most_familiar_first", [](PyObject*, Netlist net) {
      return without_gil([&] { return OrderGraph(net).most_familiar_first(); });
    }),
    METHOD("closed_up", [](PyObject*, Netlist net, vector<u32> order) {
      return without_gil([&] { return OrderGraph(net).closed_up(order); });
    }),
    METHOD("balanced", [](PyObject*, Netlist net, vector<u32> order, u32 rounds) {
      return without_gil([&] { return OrderGraph(net).balanced(order, rounds); });
    }),
    {}};

}  // namespace
