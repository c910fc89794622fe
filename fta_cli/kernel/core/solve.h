// Builds the diagram of a circuit module by module. Most modules are tiny, and never reach Python.
#pragma once
#include "builder.h"
#include "modules.h"
#include "variable_orders.h"

class ModuleSolver {
 public:
  // Gives a finished builder for a module, from its netlist and the variable of each input.
  using Race = std::function<Builder*(const Netlist&, const vector<u32>&)>;

  u64 steps = 0;

  ModuleSolver(const Circuit& circuit, Diagram& diagram, u64 budget, Race race)
      : circuit_(circuit), diagram_(diagram), budget_(budget), race_(std::move(race)), variable_(circuit.size()),
        solved_(circuit.size(), kNone), local_(circuit.size()), is_output_(circuit.size()) {
    for (u32 signal = 1; signal <= circuit.events; ++signal) variable_[signal] = signal - 1;
    for (u32 output : circuit.outputs) is_output_[output >> 1] = true;
    solved_[0] = kTrue;
  }

  u32 edge(u32 operand) const { return solved_[operand >> 1] ^ (operand & 1); }

  // Returns the variables that the module tests, from the top down.
  vector<u32> solve(const Module& module, u32 variable) {
    vector<u32> variables, wanted;
    Netlist net;
    u32 numbered = 0;
    auto number = [&](u32 signal, u32 operand) {
      local_[signal] = operand;
      bool is_due = is_output_[signal] && (solved_[signal] == kNone || !module.root);
      if (signal == module.root || is_due) wanted.push_back(signal), net.outputs.push_back(operand);
    };
    // An inner module that proved constant is no input.
    for (u32 leaf : module.leaves)
      if (solved_[leaf] <= kFalse) number(leaf, solved_[leaf]);
    for (u32 leaf : module.leaves)
      if (solved_[leaf] > kFalse) number(leaf, 2 * ++numbered), variables.push_back(variable_[leaf]);
    net.inputs = numbered;
    for (u32 gate : module.gates) {
      number(gate, 2 * ++numbered);
      net.gates.push_back({circuit_.thresholds[gate]});
      for (u32 operand : circuit_.operands[gate]) net.gates.back().push_back(local_[operand >> 1] ^ (operand & 1));
    }

    std::unique_ptr<Builder> own = at_once(net);
    Builder* builder = own ? own.get() : race_(net, variables);
    steps += builder->work();
    vector<u32> edges = builder->finish(&diagram_, variables), members = builder->order();
    require(edges.size() == wanted.size(), "the builder is that of another netlist");
    for (size_t i = 0; i < wanted.size(); ++i) solved_[wanted[i]] = edges[i];
    for (u32& member : members) member = variables[member];
    if (module.root) {
      variable_[module.root] = variable;
      diagram_.define(variable, solved_[module.root]);
    }
    return members;
  }

 private:
  // The race's first contender, if it finishes within the budget.
  std::unique_ptr<Builder> at_once(const Netlist& net) const {
    if (net.inputs + net.gates.size() > budget_) return nullptr;
    vector<u32> order(net.inputs);
    std::iota(order.begin(), order.end(), 0);
    if (net.gates.size() > 1) {
      OrderGraph graph(net);
      order = graph.closed_up(graph.largest_first(1));
    }
    auto builder = std::make_unique<Builder>(order, net.gates, net.outputs, false);
    return Builder::advance({builder.get()}, {budget_}) == 0 ? std::move(builder) : nullptr;
  }

  const Circuit& circuit_;
  Diagram& diagram_;
  u64 budget_;
  Race race_;
  vector<u32> variable_, solved_, local_;  // by signal: its variable, its edge, its operand in the netlist
  vector<bool> is_output_;
};
