// The module fta_cli.kernel._core. ../interface.py says what each function does.
#include "circuit_methods.h"
#include "inlining.h"
#include "sharing.h"
#include "simulation.h"

namespace {

// Runs an operation interruptibly, on a stack that is deep enough for it.
template <class Body>
auto guarded(size_t depth, Body body) {
  decltype(body()) result{};
  run(depth, 1, [&] { result = body(); });
  return result;
}

u32 family(Families* self, u32 f) {
  require(f < self->zdd.store.size(), "no such family");
  return f;
}

size_t cases(const Diagram* self, const Doubles& p, const Doubles& q) {
  size_t variables = self->definitions.size();
  require(variables && p.size() == q.size() && p.size() % variables == 0, "one run of cases for each variable");
  return p.size() / variables;
}

Cases cases(const Families* self, const Doubles& p, const Doubles& q, const Doubles& w) {
  size_t variables = self->depth() / 2;
  bool alike = p.size() == q.size() && p.size() == w.size();
  require(variables && alike && p.size() && p.size() % variables == 0, "one run of cases for each variable");
  return {p.data(), q.data(), w.data(), p.size() / variables};
}

PyObject* packed(const vector<double>& values) {
  Owned bytes(checked(PyBytes_FromStringAndSize((const char*)values.data(), values.size() * sizeof(double))));
  Owned view(checked(PyMemoryView_FromObject(bytes.get())));
  return PyObject_CallMethod(view.get(), "cast", "s", "d");
}

PyObject* counts_by_size(const Zdd::Counts& counts) {
  Owned result(checked(PyDict_New()));
  vector<char> hex(16 * counts.limbs + 1);
  for (size_t i = 0; i * counts.limbs < counts.digits.size(); ++i) {
    for (size_t d = 0; d < counts.limbs; ++d)
      snprintf(&hex[16 * d], 17, "%016llx", (unsigned long long)counts.digits[(i + 1) * counts.limbs - 1 - d]);
    Owned size(write(u64(counts.first + i))), count(checked(PyLong_FromString(hex.data(), nullptr, 16)));
    if (PyObject_IsTrue(count.get()) && PyDict_SetItem(result.get(), size.get(), count.get()) < 0) throw PythonError();
  }
  return result.release();
}

PyObject* take(SharedListing* self, u64 most, PyObject* labels) {
  require(PyTuple_Check(labels), "the labels are a tuple");
  Owned rows(checked(PyList_New(0)));
  vector<u32> members;
  self->broken = true;  // a failure loses rows, and what follows must not pass for the whole list
  for (u64 taken = 0; taken < most && self->next(members); taken += members.size() + 1) {
    Owned row(checked(PyTuple_New(members.size())));
    for (size_t i = 0; i < members.size(); ++i) {
      PyObject* label = checked(PyTuple_GetItem(labels, members[i]));
      Py_INCREF(label);
      PyTuple_SET_ITEM(row.get(), i, label);
    }
    if (PyList_Append(rows.get(), row.get()) < 0) throw PythonError();
  }
  self->broken = false;
  return rows.release();
}

PyObject* listing(PyObject* object, u32 f, vector<u32> ranks, vector<i64> costs, i64 limit) {
  SharedFamilies* self;
  read(object, self);
  Turn<SharedFamilies*> turn(self);
  auto result = std::make_unique<SharedListing>(*self, family(self, f), self->by_level(ranks));
  if (!costs.empty()) {
    costs = self->by_level(costs);
    run(0, 1, [&] { limit < 0 ? result->sort_all(costs) : result->sort_best(costs, limit); });
  }
  return Object<SharedListing>::wrap(std::move(result), object);
}

i64 race(PyObject*, PyObject* field, vector<u64> budgets) {
  Owned alive(checked(PySequence_Tuple(field)));  // another thread may empty the caller's list
  vector<Builder*> builders;
  read(alive.get(), builders);
  // Always locked in the same order, so that two races never wait for each other.
  vector<Builder*> by_address = builders;
  std::sort(by_address.begin(), by_address.end(), std::less<Builder*>());
  vector<Turn<Builder*>> turns;
  for (Builder* builder : by_address) turns.emplace_back(builder);
  return Builder::advance(builders, budgets);
}

PyMethodDef builder_methods[] = {
    METHOD("trail", [](Builder* b) { return b->trail(); }),
    METHOD("size", [](Builder* b) { return b->size(); }),
    METHOD("work", [](Builder* b) { return b->work(); }),
    METHOD("order", [](Builder* b) { return b->order(); }),
    METHOD("finish", [](Builder* b, SharedDiagram* into, vector<u32> variables) { return b->finish(into->edit(), variables); }),
    {}};

PyMethodDef diagram_methods[] = {
    METHOD("size", [](SharedDiagram* shared) { return shared->snapshot()->size(); }),
    METHOD("define", [](SharedDiagram* shared, u32 variable, u32 edge) { return shared->edit()->define(variable, edge), none(); }),
    METHOD("inline", [](SharedDiagram* shared, SharedDiagram* from, vector<u32> roots, vector<u32> variables, vector<u32> order) {
      auto source = from->snapshot();
      require(order.size() == shared->snapshot()->definitions.size(), "the order must have every variable");
      Inliner inliner(*source, variables, order);
      run(2 * order.size(), 1, [&] {
        for (u32& root : roots) source->check(root), root = inliner.graft(root, kFalse, kTrue);
      });
      return shared->edit()->append(inliner.bdd, roots, order);
    }),
    METHOD("evaluate", [](SharedDiagram* shared, Doubles p, Doubles q, vector<u32> roots) {
      auto d = shared->snapshot();
      return packed(guarded(0, [&] { return d->evaluate(p.data(), q.data(), cases(d.get(), p, q), roots); }));
    }),
    METHOD("gradient", [](SharedDiagram* shared, Doubles p, Doubles q, u32 root) {
      auto d = shared->snapshot();
      return packed(guarded(d->definitions.size(), [&] { return d->gradient(p.data(), q.data(), cases(d.get(), p, q), root); }));
    }),
    METHOD("frequency_gradient", [](SharedDiagram* shared, Doubles p, Doubles q, Doubles w, u32 root) {
      auto d = shared->snapshot();
      require(w.size() == p.size(), "one frequency for each probability");
      return packed(guarded(d->definitions.size(), [&] {
        return d->frequency_gradient(p.data(), q.data(), w.data(), cases(d.get(), p, q), root);
      }));
    }),
    {}};

PyMethodDef families_methods[] = {
    METHOD("allow", [](SharedFamilies* s, u64 steps) { return s->meter.allow(steps), none(); }),
    METHOD("work", [](SharedFamilies* s) { return s->meter.steps; }),
    METHOD("solutions", [](SharedFamilies* s, u32 edge) { return guarded(s->depth(), [&] { return s->solutions(edge); }); }),
    METHOD("expand", [](SharedFamilies* s, u32 f) { return guarded(s->depth(), [&] { return s->expand(family(s, f)); }); }),
    METHOD("collect", [](SharedFamilies* s, vector<vector<u32>> sets) {
      return guarded(s->depth(), [&] { return s->collect(sets); });
    }),
    METHOD("set_costs", [](SharedFamilies* s, vector<u32> sizes, vector<u32> costs, vector<double> weights) {
      return s->set_costs(sizes, costs, weights), none();
    }),
    METHOD("dropped", [](SharedFamilies* s, u32 f, u32 g, u32 size, u32 cost) {
      return guarded(s->depth(), [&] { return s->dropped(family(s, f), family(s, g), size, cost); });
    }),
    METHOD("join", [](SharedFamilies* s, u32 f, u32 g, u32 size, u32 cost) {
      return guarded(s->depth(), [&] { return s->join(family(s, f), family(s, g), size, cost); });
    }),
    METHOD("merge", [](SharedFamilies* s, u32 f, u32 g) {
      return guarded(s->depth(), [&] { return s->zdd.merge(family(s, f), family(s, g)); });
    }),
    METHOD("strike", [](SharedFamilies* s, u32 f, u32 sign) {
      return guarded(s->depth(), [&] { return s->zdd.strike(family(s, f), sign); });
    }),
    METHOD("subtract", [](SharedFamilies* s, u32 f, u32 g) {
      return guarded(s->depth(), [&] { return s->zdd.subtract(family(s, f), family(s, g)); });
    }),
    METHOD("containing", [](SharedFamilies* s, u32 f, u32 literal) {
      return guarded(s->depth(), [&] { return s->zdd.containing(family(s, f), s->level(literal)); });
    }),
    METHOD("within", [](SharedFamilies* s, u32 f, vector<i64> costs, i64 limit) {
      return guarded(s->depth(), [&] { return s->zdd.within(family(s, f), s->by_level(costs), limit); });
    }),
    METHOD("total", [](SharedFamilies* s, u32 f, vector<double> weights) {
      return guarded(0, [&] { return s->zdd.total(family(s, f), s->by_level(weights)); });
    }),
    METHOD("weigh", [](SharedFamilies* s, vector<double> p, vector<double> q) {
      s->settings().weights = s->weigh(std::move(p), std::move(q));
      return none();
    }),
    METHOD("chance", [](SharedFamilies* s, u32 f, u32 edge) {
      Families::Weights& weights = s->settings().weights;
      return guarded(s->depth(), [&] { return s->chance(family(s, f), edge, weights); });
    }),
    METHOD("chances", [](SharedFamilies* s, u32 f, u32 edge, Doubles p, Doubles q) {
      return packed(guarded(s->depth(), [&] { return s->chances(family(s, f), edge, false, cases(s, p, q, p)); }));
    }),
    METHOD("entering", [](SharedFamilies* s, u32 f, u32 edge, Doubles p, Doubles q, Doubles w) {
      return packed(guarded(s->depth(), [&] { return s->chances(family(s, f), edge, true, cases(s, p, q, w)); }));
    }),
    METHOD("totals", [](SharedFamilies* s, u32 f, bool frequency, Doubles p, Doubles q, Doubles w) {
      return packed(guarded(s->depth(), [&] { return s->totals(family(s, f), frequency, cases(s, p, q, w)); }));
    }),
    METHOD("export", [](SharedFamilies* s, u32 f, SharedDiagram* into) {
      u32 edge = guarded(s->depth(), [&] { return s->union_of(family(s, f)); });
      return s->copy(edge, into->edit());
    }),
    METHOD("count", [](SharedFamilies* s, u32 f) {
      return counts_by_size(guarded(0, [&] { return s->zdd.count(family(s, f)); }));
    }),
    METHOD("listing", listing),
    {}};

PyMethodDef listing_methods[] = {METHOD("take", take), {}};

PyMethodDef no_methods[] = {{}};

PyMethodDef functions[] = {
    METHOD("builder", [](PyObject*, vector<u32> order, vector<vector<u32>> gates, vector<u32> outputs, bool sifts) {
      return Object<Builder>::wrap(std::make_unique<Builder>(order, std::move(gates), outputs, sifts), nullptr);
    }),
    METHOD("advance", race),
    METHOD("simulate", [](PyObject*, vector<double> p, vector<vector<u32>> gates, u32 output, u64 first, u64 trials, u64 seed) {
      return Simulation(p, std::move(gates), output).count(first, trials, seed);
    }),
    METHOD("diagram", [](PyObject*, u32 variables) {
      auto shared = std::make_unique<SharedDiagram>();
      shared->current = std::make_shared<Diagram>(variables);
      return Object<SharedDiagram>::wrap(std::move(shared), nullptr);
    }),
    METHOD("families", [](PyObject*, SharedDiagram* diagram, vector<u32> order, u32 kind, bool monotone) {
      return Object<SharedFamilies>::wrap(std::make_unique<SharedFamilies>(diagram->snapshot(), order, kind, monotone), nullptr);
    }),
    {}};

PyModuleDef definition = {PyModuleDef_HEAD_INIT, "fta_cli.kernel._core", nullptr, -1, functions};

}  // namespace

PyMODINIT_FUNC PyInit__core() {
  bool ready = Object<Builder>::prepare("fta_cli.kernel._core.Builder", builder_methods) &&
               Object<SharedDiagram>::prepare("fta_cli.kernel._core.Diagram", diagram_methods) &&
               Object<Settings>::prepare("fta_cli.kernel._core.Settings", no_methods) &&
               Object<SharedFamilies>::prepare("fta_cli.kernel._core.Families", families_methods) &&
               Object<SharedListing>::prepare("fta_cli.kernel._core.Listing", listing_methods);
  Owned module(ready ? PyModule_Create(&definition) : nullptr);
  return module && PyModule_AddFunctions(module.get(), circuit_functions) == 0 ? module.release() : nullptr;
}
