#include "simulate/adversaries/vector_attack.hpp"

namespace iabc::simulation {
namespace {

class VectorAttack {
 public:
  VectorAttack(const Scene& scene, const RunOptions& options, std::span<const Range> inputs, Engine& engine,
               const RoundView& view)
      : scene_(scene),
        options_(options),
        inputs_(inputs),
        engine_(engine),
        view_(view),
        box_(view.width),
        random_(scene.seed, 4) {
    find_honest_box(view.states, scene.faulty_nodes, box_);
  }

  /// The widest coordinate chooses the links. A faulty node has all of its own, whichever coordinate asks.
  void append_to(std::vector<Fault>& faults) {
    const std::size_t widest = widest_coordinate(box_);
    const std::vector<Fault> leading = attack_alone(widest);
    const std::size_t first = faults.size();
    faults.resize(first + leading.size() * view_.width);
    for (std::size_t column = 0; column < view_.width; ++column) {
      std::vector<Fault> lies =
          column != widest && has_faulty_nodes(scene_.model) ? attack_alone(column) : leading;
      for (std::size_t index = 0; index < lies.size(); ++index) {
        if (column != widest && !has_faulty_nodes(scene_.model))
          lies[index].value = lie_to(lies[index].link.to, column);
        faults[first + index * view_.width + column] = lies[index];
      }
    }
  }

 private:
  Scene scene_of(std::size_t column) {
    Scene scene = scene_;
    scene.inputs = inputs_[column];
    scene.seed = random_.bits();
    return scene;
  }

  std::vector<Fault> attack_alone(std::size_t column) {
    const std::size_t size = view_.network.node_count();
    std::vector<double> states(size);
    std::vector<double> undisturbed(size);
    std::vector<double> leverage(size);
    for (NodeId node = 0; node < size; ++node) {
      states[node] = view_.states[node * view_.width + column];
      undisturbed[node] = view_.undisturbed[node * view_.width + column];
    }
    if (attack_of(options_).wants_leverage && pools_links(scene_.model))
      engine_.advance(states, range_of(states), undisturbed, leverage);
    Scene scene = scene_of(column);
    scene.leverage = leverage;
    std::vector<Fault> faults;
    attack_of(options_).make(scene, options_)({view_.network, view_.round, view_.seed, states, undisturbed},
                                              faults);
    return faults;
  }

  std::optional<double> lie_to(NodeId receiver, std::size_t column) {
    return attack_of(options_).lie(
        {view_.states[receiver * view_.width + column], box_[column], inputs_[column]}, random_);
  }

  const Scene& scene_;
  const RunOptions& options_;
  std::span<const Range> inputs_;
  Engine& engine_;
  const RoundView& view_;
  std::vector<Range> box_;
  Random random_;
};

}  // namespace

void attack_vectors(const Scene& scene, const RunOptions& options, std::span<const Range> inputs,
                    Engine& engine, const RoundView& view, std::vector<Fault>& faults) {
  VectorAttack(scene, options, inputs, engine, view).append_to(faults);
}

}  // namespace iabc::simulation
