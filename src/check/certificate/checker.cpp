// Reads each step and hands it to its rule. The rules that need no state of their own are here too.
#include "check/certificate/checker.hpp"

#include <tuple>

#include "check/certificate/images.hpp"
#include "check/certificate/sizes.hpp"
#include "check/certificate/sums.hpp"

namespace iabc::certificate {

class Checker::State {
 public:
  State(int nodes, Windows windows, const Claim& claim, std::function<void()> pulse)
      : problem_(nodes, std::move(windows), claim, std::move(pulse)) {
    // Strong robustness fails if some followers form a side.
    if (!claim.leaders.empty()) keep_one_side(claim.leaders);
    // No member hears fewer than no nodes.
    if (problem_.threshold < 0) cases_.refute();
  }

  bool is_proved() const { return cases_.is_proved(); }

  void follow(std::string_view steps) {
    rest_ = steps;
    for (unsigned count = 0; !rest_.empty(); ++count) {
      const auto code = static_cast<std::uint8_t>(rest_[0]);
      rest_.remove_prefix(1);
      code <= all_roles ? sums_.cut(node(), code) : take(static_cast<Step>(code));
      if (count % 64 == 0) problem_.pulse();
    }
  }

 private:
  Number number(Number below) { return take_number(rest_, below); }
  int node() { return static_cast<int>(number(problem_.nodes)); }
  int roles() { return static_cast<int>(number(all_roles + 1)); }
  int window() { return static_cast<int>(number(std::ssize(problem_.windows))); }
  bool flag() { return number(2) == 1; }

  // A braced list is read from left to right, and a call's arguments need not be.
  void take(Step step) {
    switch (step) {
      case Step::assume:
        return std::apply(std::bind_front(&Cases::assume, &cases_), std::tuple{node(), roles()});
      case Step::conclude:
        return cases_.conclude();
      case Step::weigh:
        return weigh();
      case Step::reprice:
        return std::apply(std::bind_front(&Sums::reprice, &sums_),
                          std::tuple{number(Sums::most_price), number(Sums::most_price)});
      case Step::own_weights:
        return sums_.set_own_weights({number(Sums::most_weight), number(Sums::most_weight)});
      case Step::cut_all:
        return cut_all(roles());
      case Step::trust:
        return std::apply(std::bind_front(&State::follow_trust, this),
                          std::tuple{node(), node(), flag() ? right : left});
      case Step::map:
        return define_map();
      case Step::image:
        return std::apply(std::bind_front(&Images::carry_over, &images_),
                          std::tuple{number(map_slots), flag(), node(), roles()});
      case Step::orbit:
        return std::apply(std::bind_front(&Images::carry_along_orbit, &images_),
                          std::tuple{node(), node(), roles()});
      case Step::finish:
        return finish_side(node());
      case Step::halve:
        return halve_budget();
      case Step::clique:
        return avoid_clique();
      case Step::eigenvalue:
        return std::apply(std::bind_front(&Sizes::bound_eigenvalue, &sizes_),
                          std::tuple{flag(), number(2 * most_eigenvalue) - most_eigenvalue});
      case Step::sizes:
        return sizes_.bound_sizes(number(problem_.nodes + 1));
      case Step::no_room:
        return sizes_.find_no_room();
      case Step::window:
        return cases_.turn_to(window());
      case Step::one_window:
        return keep_windows(std::vector(problem_.nodes, window()), false);
      case Step::own_windows:
        return keep_windows(list(problem_.nodes, &State::window), true);
    }
    reject("the step is unknown");
  }

  std::vector<int> list(Number count, int (State::*read)()) {
    std::vector<int> items(count);
    for (int& item : items) item = (this->*read)();
    return items;
  }

  void weigh() {
    const Number price = number(Sums::most_price), loss_price = number(Sums::most_price);
    const bool has_removals = flag();
    rows_.resize(number(problem_.nodes + 1));
    for (Sums::Row& row : rows_)
      row = {node(), {number(Sums::most_weight), has_removals ? number(Sums::most_weight) : 0}};
    sums_.weigh(rows_, price, loss_price);
  }

  void cut_all(int roles) {
    for (int each = 0; each < problem_.nodes; ++each) {
      if (!cases_.has_only(each, roles)) sums_.cut(each, roles);
    }
  }

  void define_map() {
    const Number slot = number(map_slots);
    Images::Map map(number(problem_.nodes + 1));
    for (auto& pair : map) pair = {node(), node()};
    images_.define(slot, std::move(map));
  }

  // The rule of trust: a trusted node that a member hears is on that member's side, or dead.
  void follow_trust(int sender, int receiver, int member) {
    if (cases_.is_refuted()) return;
    require(problem_.trusted[sender], "the sender is not trusted");
    require(cases_.graph().times(sender, receiver) > 0, "the trusted node is not heard");
    if (cases_.has_only(receiver, member)) cases_.drop(sender, ~(member | dead));
    if ((cases_.roles(sender) & (member | dead)) == 0) cases_.drop(receiver, member);
  }

  // The rule of finishing: go back from a member along the links, through the candidates for its side. The
  // members on that way hear no other member, so they are a side by themselves. With the fewest members, they
  // are all of it.
  void finish_side(int start) {
    if (cases_.is_refuted()) return;
    require(problem_.windows.size() == 1, "finishing needs a single window");
    require(cases_.has_only(start, left) || cases_.has_only(start, right), "finishing starts at a member");
    const int member = cases_.roles(start) & (left | right);
    std::vector<int> way{start};
    std::vector<bool> is_on_the_way(problem_.nodes);
    is_on_the_way[start] = true;
    for (std::size_t next = 0; next < way.size(); ++next) {
      for (const auto [sender, times] : cases_.graph().senders[way[next]]) {
        if (!is_on_the_way[sender] && (cases_.roles(sender) & member) != 0)
          way.push_back(sender), is_on_the_way[sender] = true;
      }
    }
    for (int each = 0; each < problem_.nodes; ++each) cases_.drop(each, is_on_the_way[each] ? 0 : member);
  }

  // The remaining rules put another problem in place of this one, which has a split if this one has.
  void restart() {
    require(cases_.depth() == 0, "the problem can change only with no assumption");
    require(!problem_.is_one_sided, "the problem has one side already");
    problem_.tidy();
    cases_.restart(), images_.restart(), sizes_.restart();
  }

  // A side that has none of these nodes as a member is called left, and the other one goes to the centre.
  void keep_one_side(const std::vector<int>& avoided) {
    restart();
    problem_.is_one_sided = true;
    for (int each = 0; each < problem_.nodes; ++each) cases_.drop(each, right | exempt_right);
    for (const int each : avoided) cases_.drop(each, left);
  }

  // One side takes at most half of a budget of links. With no assumption, what is ruled out for the left is
  // so for both.
  void halve_budget() {
    if (cases_.is_refuted()) return;
    require(problem_.relief == Problem::links, "only a budget of links can be halved");
    require(problem_.windows.size() == 1, "halving needs a single window");
    std::vector<int> avoided;
    for (int each = 0; each < problem_.nodes; ++each) {
      if ((cases_.roles(each) & left) == 0) avoided.push_back(each);
    }
    problem_.budget /= 2;
    keep_one_side(avoided);
  }

  // If both sides have a member in a clique, each of its other live nodes counts against one of those two, or
  // is removed. With a budget of links, each of the k members of the side that has fewer there hears all but
  // k from outside.
  bool can_be_split(Number size) const {
    const Number alive = size - problem_.losses, threshold = problem_.threshold;
    if (size < 2) return false;
    if (problem_.relief != Problem::links)
      return alive <= 2 * threshold + (problem_.relief == Problem::exemption ? 0 : problem_.budget);
    // More live nodes only cost more.
    for (Number k = 1; 2 * k <= size; ++k) {
      if (k * (std::max(alive, 2 * k) - k - threshold) <= problem_.budget) return true;
    }
    return false;
  }

  void avoid_clique() {
    const bool forgets_details = flag();
    const std::vector<int> clique = list(number(problem_.nodes + 1), &State::node);
    for (std::size_t one = 0; one < clique.size(); ++one, problem_.pulse()) {
      for (std::size_t other = 0; other < clique.size(); ++other)
        require(one == other || cases_.graph().times(clique[one], clique[other]) > 0,
                "the nodes are no clique");
    }
    require(!can_be_split(std::ssize(clique)), "the clique is too small");
    if (forgets_details) problem_.trusted.assign(problem_.nodes, false);
    if (forgets_details && problem_.relief == Problem::local) problem_.fold_budget_into_threshold();
    keep_one_side(clique);
  }

  // Each node keeps its limits of one window. If the windows may differ, each of them has the whole budget of
  // links, and an exempt node may help both sides.
  void keep_windows(const std::vector<int>& chosen, bool may_differ) {
    std::vector<Link> links;
    for (int each = 0; each < problem_.nodes; ++each) {
      for (const auto [sender, times] : problem_.windows[chosen[each]].senders[each])
        links.insert(links.end(), times, {sender, each});
      require(std::ssize(links) < most_links, "the network has too many links");
    }
    problem_.windows = {Graph(problem_.nodes, links, problem_.pulse)};
    if (may_differ && problem_.relief == Problem::links) problem_.fold_budget_into_threshold();
    if (may_differ && problem_.relief == Problem::exemption) problem_.relief = Problem::removal;
    restart();
  }

  Problem problem_;
  Cases cases_{problem_};
  Sums sums_{problem_, cases_};
  Images images_{problem_, cases_};
  Sizes sizes_{problem_, cases_};
  std::string_view rest_;
  std::vector<Sums::Row> rows_;
};

Checker::Checker(int nodes, Windows windows, const Claim& claim, std::function<void()> pulse)
    : state_(std::make_unique<State>(nodes, std::move(windows), claim, std::move(pulse))) {}
Checker::~Checker() = default;

void Checker::follow(std::string_view steps) { state_->follow(steps); }
void Checker::finish() const { require(state_->is_proved(), "the steps end before the proof does"); }

}  // namespace iabc::certificate
