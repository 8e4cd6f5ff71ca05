// The C node: the course through periods and slots that `iabc node` takes, in memory that the caller owns.
// It needs C++17, and nothing from a C++ library.
#include "iabc.h"

#include "frame.hpp"
#include "period.hpp"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "NaN stands for a missing value, so compile this file without -ffast-math"
#endif

namespace iabc::protocol {
namespace {

static_assert(sizeof(double) == 8 && sizeof(LinkMemory) <= 12);
static_assert(IABC_WMSR == static_cast<int>(Rule::wmsr) && IABC_AVERAGE == static_cast<int>(Rule::average));
static_assert(IABC_DUPLICATE == static_cast<int>(Reception::duplicate));
static_assert(IABC_EXCUSED == static_cast<int>(Standing::excused));

/// Stands in for <new>.
struct InPlace {
  static void* operator new(size_t /*size*/, iabc_node* place) { return place; }
};

struct Play : InPlace, PeriodNode<iabc_real> {
  using PeriodNode::PeriodNode;
};

struct CallersHmac {
  iabc_hmac function;
  void* context;

  bool operator()(const uint8_t* key, const uint8_t* message, size_t size, uint8_t* digest) const {
    return function(context, key, message, size, digest);
  }
};

bool has_rising_ids(const iabc_peer* peers, size_t count) {
  for (size_t place = 0; place < count; ++place) {
    if (peers[place].id > max_frame_id || (place > 0 && peers[place].id <= peers[place - 1].id)) return false;
  }
  return true;
}

bool is_valid(const iabc_config& config) {
  // With more senders, rounding in float could leave the range.
  constexpr size_t most_senders = sizeof(iabc_real) > 4 ? max_frame_id : 2048;
  const uint64_t slots = uint64_t{config.rounds} + config.check_slots;
  return config.id <= max_frame_id && config.rule <= IABC_AVERAGE && config.dimensions > 0 &&
         config.dimensions <= max_dimensions && config.frame_limit <= max_frame_size &&
         tags_in(config.frame_limit, config.dimensions) > 0 && config.slot_us > 0 && config.rounds > 0 &&
         slots < UINT32_MAX &&
         (config.every_us == 0 || detail::divided(config.every_us, config.slot_us) >= slots) &&
         config.levels != 1 && config.sender_count <= most_senders &&
         has_rising_ids(config.senders, config.sender_count) &&
         has_rising_ids(config.receivers, config.receiver_count);
}

size_t common_words(const iabc_config& config) {
  return IABC_COMMON_WORDS(config.sender_count, config.dimensions);
}

/// The rule's scratch space comes last. It needs a place for each sender, or two for each value that it
/// trims.
size_t period_words(const iabc_config& config) {
  const size_t trimmed = config.faults < config.sender_count ? config.faults : config.sender_count;
  return IABC_PERIOD_WORDS(config.sender_count, trimmed, config.dimensions);
}

/// Behind it lie the reading, the senders' ids, and room for one period or two.
class CNode : public InPlace {
 public:
  CNode(const iabc_config& config, CallersHmac hmac, bool has_room_for_two, uint64_t now_us)
      : config_(config),
        hmac_(hmac),
        timetable_{config.start_us, config.slot_us, config.rounds, config.check_slots, config.every_us},
        has_room_for_two_(has_room_for_two) {
    for (size_t link = 0; link < config.sender_count; ++link) sender_ids()[link] = config.senders[link].id;
    set_reading(nullptr);
    next_period_ = timetable_.period_from(now_us);
    const uint32_t missed = timetable_.rounds_missed(now_us);
    is_finished_ = missed == config.rounds;
    prepare_next(missed + 1);
  }

  static CNode& in(const iabc_node* node) {
    return *__builtin_launder(reinterpret_cast<CNode*>(const_cast<iabc_node*>(node)));
  }

  bool is_finished() const { return is_finished_; }
  uint32_t count(iabc_reception reception) const { return reception <= IABC_FORGED ? counts_[reception] : 0; }
  Standing standing_of(size_t sender) const {
    return sender < config_.sender_count ? latest_->link(sender).standing : Standing::silent;
  }

  uint64_t due_us() const {
    if (is_finished_) return UINT64_MAX;
    return is_playing_ ? timetable_.end_of(latest_->round(), period_) : timetable_.start_of(next_period_);
  }

  void set_reading(const iabc_real* coordinates) {
    has_reading_ = coordinates != nullptr;
    for (size_t column = 0; has_reading_ && column < config_.dimensions; ++column) {
      reading()[column] = coordinates[column];
      has_reading_ = is_finite(coordinates[column]);
    }
  }

  iabc_reception receive(const uint8_t* frame, size_t size, uint64_t now_us) {
    const iabc_reception reception = is_finished_ ? IABC_OTHER_RUN : judge(frame, size, now_us);
    ++counts_[reception];
    return reception;
  }

  bool advance(uint64_t now_us, iabc_result& result) {
    if (is_finished_) return false;
    if (!is_playing_) {
      if (config_.every_us > 0) plan_next(now_us);
      if (now_us < due_us()) return false;
      begin(now_us);
    }
    play_until(timetable_.time_to_play_to(now_us, due_us()));
    if (!latest_->is_over()) return false;
    conclude(result);
    return true;
  }

  size_t next_frame(uint64_t now_us, uint8_t* frame, size_t room) {
    if (!is_playing_ || !latest_->has_value() || now_us > due_us() + config_.slot_us) return 0;
    FrameCodec<CallersHmac> codec(config_.dimensions, message(), hmac_);
    codec.load(latest_->packet_for(0), period_, latest_->coordinates());
    return codec.write(config_.receivers, config_.receiver_count,
                       room < config_.frame_limit ? room : config_.frame_limit, now_us, cursor_, frame);
  }

 private:
  iabc_node* words() { return reinterpret_cast<iabc_node*>(this); }
  iabc_real* reading() { return reinterpret_cast<iabc_real*>(words() + IABC_HEAD_WORDS); }
  uint32_t* sender_ids() { return reinterpret_cast<uint32_t*>(reading() + config_.dimensions); }
  iabc_real* value_of(Play* play) const {
    return reinterpret_cast<iabc_real*>(reinterpret_cast<iabc_node*>(play) + IABC_CORE_WORDS +
                                        IABC_WORDS(12 * config_.sender_count));
  }
  /// The rule's scratch space is free between slots.
  uint8_t* message() const {
    return reinterpret_cast<uint8_t*>(value_of(latest_) +
                                      config_.dimensions * (2 * config_.sender_count + 1));
  }

  /// False if the only room is taken by the period under way.
  bool prepare_next(uint32_t first_round = 1) {
    if (next_ != nullptr) return true;
    iabc_node* place = words() + common_words(config_);
    if (is_playing_ && !has_room_for_two_) return false;
    if (is_playing_ && place == reinterpret_cast<iabc_node*>(latest_)) place += period_words(config_);
    const uint64_t start_us = timetable_.start_of(next_period_);
    auto* const links = reinterpret_cast<LinkMemory*>(place + IABC_CORE_WORDS);
    iabc_real* const value = value_of(reinterpret_cast<Play*>(place));
    for (size_t column = 0; column < config_.dimensions; ++column) value[column] = __builtin_nanf("");
    next_ = new (place) Play(
        {{config_.deployment, start_us},
         config_.id,
         config_.faults,
         static_cast<Rule>(config_.rule),
         sender_ids(),
         config_.sender_count},
        {config_.rounds, config_.check_slots, config_.memory, config_.miss, config_.lose, config_.levels},
        static_cast<iabc_real>(config_.epsilon), value, config_.dimensions, value + config_.dimensions, links,
        first_round);
    for (size_t link = 0; link < config_.sender_count; ++link)
      links[link].is_new = start_us < config_.senders[link].changing_until_us;
    if (!is_playing_) latest_ = next_;
    return true;
  }

  Moment moment(uint64_t now_us) const {
    if (is_playing_ || config_.every_us == 0) return {period_, latest_->round()};
    return {timetable_.period_from(now_us), 0};
  }

  /// Not inlined, so that the codec is off the stack before the frame is stored.
  [[gnu::noinline]] iabc_reception open(const uint8_t* frame, size_t size, uint64_t now_us,
                                        VectorPacket& packet) {
    FrameCodec<CallersHmac> codec(config_.dimensions, message(), hmac_);
    if (const Reception found = codec.read(frame, size, timetable_, moment(now_us), packet);
        found != Reception::accepted)
      return static_cast<iabc_reception>(found);
    const size_t link = latest_->link_from(packet.from);
    if (link == config_.sender_count) return IABC_STRANGER;
    return codec.is_from(config_.senders[link], frame, size, now_us) ? IABC_ACCEPTED : IABC_FORGED;
  }

  iabc_reception judge(const uint8_t* frame, size_t size, uint64_t now_us) {
    if (!is_playing_) prepare_next();
    VectorPacket packet;
    packet.run.deployment = config_.deployment;
    packet.to = config_.id;
    if (const iabc_reception found = open(frame, size, now_us, packet); found != IABC_ACCEPTED) return found;
    Play* play = is_playing_ ? latest_ : next_;
    if (config_.every_us > 0 && packet.run.start_us == timetable_.start_of(next_period_)) {
      if (timetable_.is_far_ahead(next_period_, packet.round, config_.memory, now_us) || !prepare_next())
        return IABC_EARLY_ROUND;
      play = next_;
    }
    return static_cast<iabc_reception>(play->receive_vector(packet));
  }

  void plan_next(uint64_t now_us) {
    const uint64_t period = spent_.period_to_play(timetable_, next_period_, now_us);
    if (period != next_period_) next_ = nullptr;
    next_period_ = period;
  }

  void begin(uint64_t now_us) {
    prepare_next();
    latest_ = next_;
    next_ = nullptr;
    is_playing_ = true;
    cursor_ = 0;
    period_ = next_period_;
    spent_.add(period_);
    next_period_ = spent_.first_free_from(period_);
    is_out_of_range_ = false;
    for (size_t column = 0; has_reading_ && column < config_.dimensions; ++column)
      is_out_of_range_ |= reading()[column] < static_cast<iabc_real>(config_.low) ||
                          reading()[column] > static_cast<iabc_real>(config_.high);
    const bool is_new = now_us < config_.new_until_us && !has_had_a_value_;
    if (has_reading_ && !is_new && !(is_out_of_range_ && config_.follows_out_of_range))
      __builtin_memcpy(value_of(latest_), reading(), config_.dimensions * sizeof(iabc_real));
  }

  void play_until(uint64_t time_us) {
    for (uint32_t closed = 1; !latest_->is_over() && time_us >= due_us(); ++closed) {
      latest_->finish_slot();
      cursor_ = 0;
      const uint32_t round = latest_->round();
      if (const uint32_t skipped = timetable_.rounds_to_skip(closed, round, time_us, due_us()); skipped > 0)
        latest_->skip_to(round + skipped);
    }
  }

  void conclude(iabc_result& result) {
    if (latest_->is_vouched_for()) spent_.add_all_up_to(period_);
    has_had_a_value_ |= latest_->has_value();
    is_playing_ = false;
    is_finished_ = config_.every_us == 0;
    const Judgement<iabc_real>& judgement = latest_->judgement();
    result = {period_,
              latest_->has_value() ? latest_->coordinates() : nullptr,
              judgement.local_spread,
              judgement.settled(),
              judgement.confirmed,
              judgement.cause == Cause::disagrees,
              is_out_of_range_};
  }

  const iabc_config& config_;
  CallersHmac hmac_;
  /// The period under way, or else the one that has just ended or is next.
  Play* latest_ = nullptr;
  /// Null until it is needed, so that a result stays readable.
  Play* next_ = nullptr;
  size_t cursor_ = 0;
  Timetable timetable_;
  uint64_t period_ = 1;
  uint64_t next_period_ = 1;
  SpentPeriods<2> spent_;
  uint32_t counts_[IABC_FORGED + 1]{};
  bool has_room_for_two_;
  bool has_reading_ = false;
  bool is_out_of_range_ = false;
  bool has_had_a_value_ = false;
  bool is_playing_ = false;
  bool is_finished_ = false;
};

static_assert(sizeof(CNode) <= IABC_HEAD_WORDS * sizeof(iabc_node));
static_assert(sizeof(Play) <= IABC_CORE_WORDS * sizeof(iabc_node));

}  // namespace
}  // namespace iabc::protocol

using iabc::protocol::CNode;

iabc_start_result iabc_start(iabc_node* node, size_t size, const iabc_config* config, iabc_hmac hmac,
                             void* context, uint64_t now_us) {
  using namespace iabc::protocol;
  if (config == nullptr || hmac == nullptr || !is_valid(*config)) return IABC_BAD_CONFIG;
  const size_t words = size / sizeof(iabc_node);
  const size_t least = common_words(*config) + period_words(*config);
  if (words < least) return IABC_TOO_LITTLE_MEMORY;
  const CNode* const started =
      new (node) CNode(*config, {hmac, context}, words >= least + period_words(*config), now_us);
  return started->is_finished() ? IABC_RUN_IS_OVER : IABC_STARTED;
}

void iabc_set_reading(iabc_node* node, const iabc_real* coordinates) {
  CNode::in(node).set_reading(coordinates);
}

iabc_reception iabc_receive(iabc_node* node, const uint8_t* frame, size_t size, uint64_t now_us) {
  return CNode::in(node).receive(frame, size, now_us);
}

bool iabc_advance(iabc_node* node, uint64_t now_us, iabc_result* result) {
  return CNode::in(node).advance(now_us, *result);
}

size_t iabc_next_frame(iabc_node* node, uint64_t now_us, uint8_t* frame, size_t room) {
  return CNode::in(node).next_frame(now_us, frame, room);
}

uint64_t iabc_due_us(const iabc_node* node) { return CNode::in(node).due_us(); }

uint32_t iabc_count(const iabc_node* node, iabc_reception reception) {
  return CNode::in(node).count(reception);
}

iabc_standing iabc_standing_of(const iabc_node* node, size_t sender) {
  return static_cast<iabc_standing>(CNode::in(node).standing_of(sender));
}
