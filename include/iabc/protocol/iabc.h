/// @file
/// A whole node in C99, for a deployment from `iabc deploy --firmware`. It has no heap, clock or I/O: frames
/// and the time go in, and frames and results come out. Times are microseconds since 1970, on a clock that
/// the nodes share. Calls for one node must not overlap, so make none from an interrupt. See
/// docs/firmware.md.
#ifndef IABC_IABC_H
#define IABC_IABC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
// NOLINTBEGIN(modernize-use-using, modernize-use-nullptr): this is C.

#ifdef IABC_FLOAT
typedef float iabc_real;
/// A program then links only with a library that was built for float too.
#define iabc_start iabc_start_in_float
#else
/// Define IABC_FLOAT, for the library and its users, to compute in float.
typedef double iabc_real;
#endif

/// The other end of a link.
typedef struct iabc_peer {
  const char* name;
  uint32_t id;
  uint8_t key[32];
  /// It counts too until `old_key_until_us`.
  uint8_t old_key[32];
  uint64_t old_key_until_us;
  /// If not 0, the link is new, or is being given up, until then.
  uint64_t changing_until_us;
} iabc_peer;

/// The update rules.
enum { IABC_TRIMMED, IABC_WMSR, IABC_AVERAGE };

/// The fields are those of a node's JSON file; docs/deploying.md explains them.
typedef struct iabc_config {
  const char* name;
  uint64_t deployment;
  uint32_t id;
  uint32_t faults;
  uint32_t rule;
  uint32_t dimensions;
  uint64_t start_us;
  uint64_t slot_us;
  /// 0 for a single run.
  uint64_t every_us;
  uint32_t rounds;
  uint32_t check_slots;
  uint32_t memory;
  uint32_t miss;
  uint32_t lose;
  uint32_t levels;
  double epsilon;
  double low;
  double high;
  bool follows_out_of_range;
  uint32_t frame_limit;
  uint64_t new_until_us;
  /// Both lists are in rising order of id.
  const iabc_peer* senders;
  size_t sender_count;
  const iabc_peer* receivers;
  size_t receiver_count;
} iabc_config;

/// A node is an array of these, as in `static iabc_node node[IABC_NODE_LENGTH]`. It must not be moved.
typedef union iabc_node {
  uint64_t whole;
  double real;
  void* pointer;
} iabc_node;

/// @cond
#define IABC_WORDS(bytes) (((bytes) + sizeof(iabc_node) - 1) / sizeof(iabc_node))
#define IABC_LARGER(one, other) ((one) + ((other) > (one)) * ((other) - (one)))
#define IABC_HEAD_WORDS IABC_WORDS(160 + 6 * sizeof(void*))
#define IABC_CORE_WORDS IABC_WORDS(84 + 7 * sizeof(void*))
#define IABC_COMMON_WORDS(senders, dimensions) \
  (IABC_HEAD_WORDS + IABC_WORDS((dimensions) * sizeof(iabc_real) + (senders) * sizeof(uint32_t)))
#define IABC_PERIOD_WORDS(senders, faults, dimensions)                                              \
  (IABC_CORE_WORDS + IABC_WORDS((size_t)12 * (senders)) +                                           \
   IABC_WORDS(sizeof(iabc_real) * (dimensions) * (2 * (senders) + 1) +                              \
              IABC_LARGER(sizeof(iabc_real) * IABC_LARGER((size_t)(senders), (size_t)2 * (faults)), \
                          36 + (size_t)8 * (dimensions))))
/// @endcond

/// The length of a node's array. With `periods` 2 in place of 1, it also keeps frames of the next period that
/// come before its own has ended, which matters only if periods follow each other closely.
#define IABC_LENGTH_FOR(senders, faults, dimensions, periods) \
  (IABC_COMMON_WORDS(senders, dimensions) + (periods)*IABC_PERIOD_WORDS(senders, faults, dimensions))

/// Writes the HMAC-SHA-256 of the message, and returns true. After false, no frame is sent or believed.
typedef bool (*iabc_hmac)(void* context, const uint8_t key[32], const uint8_t* message, size_t size,
                          uint8_t digest[32]);

/// Only after IABC_STARTED may the other functions be called.
typedef enum iabc_start_result {
  IABC_STARTED,
  IABC_TOO_LITTLE_MEMORY,
  IABC_BAD_CONFIG,
  IABC_RUN_IS_OVER
} iabc_start_result;

/// What became of a frame. Only IABC_ACCEPTED can change the node's value.
typedef enum iabc_reception {
  IABC_ACCEPTED,
  IABC_MALFORMED,
  IABC_OTHER_RUN,
  /// It is from no sender of this node, or has only other receivers' tags.
  IABC_STRANGER,
  IABC_OLD_ROUND,
  IABC_EARLY_ROUND,
  IABC_NOT_FINITE,
  IABC_DUPLICATE,
  IABC_FORGED
} iabc_reception;

/// What a node makes of a sender: near is within epsilon.
typedef enum iabc_standing { IABC_SILENT, IABC_FAR, IABC_NEAR, IABC_EXCUSED } iabc_standing;

/// What a period came to.
typedef struct iabc_result {
  /// From 1. A single run is period 1.
  uint64_t period;
  /// Its coordinates, until the next `iabc_receive` or `iabc_advance`. NULL if the node had no reading, and
  /// never heard enough senders.
  const iabc_real* value;
  /// The (f+1)-th largest distance to the senders that are not excused; a silent one is infinitely far.
  iabc_real local_spread;
  /// The local spread is below epsilon.
  bool settled;
  /// Any two honest nodes that are confirmed in one period are within epsilon. It needs `deploy --confirm`.
  bool confirmed;
  /// More than f senders are epsilon or more away. Otherwise a node that has not settled heard too few.
  bool disagrees;
  /// The reading lay outside the deployment's range.
  bool out_of_range;
} iabc_result;

/// `size` is the array's, in bytes. The configuration must outlive the node. With periods, the node joins the
/// next one; it joins a single run at the present round.
iabc_start_result iabc_start(iabc_node* node, size_t size, const iabc_config* config, iabc_hmac hmac,
                             void* context, uint64_t now_us);

/// Each period starts from the latest reading, which has a number for each coordinate. With NULL, or a number
/// that is not finite, the node has none, and takes its value from its senders.
void iabc_set_reading(iabc_node* node, const iabc_real* coordinates);

/// Takes any bytes.
iabc_reception iabc_receive(iabc_node* node, const uint8_t* frame, size_t size, uint64_t now_us);

/// Does what is due. If a period ends, it fills in the result and returns true; then call it again.
bool iabc_advance(iabc_node* node, uint64_t now_us, iabc_result* result);

/// Writes the next frame that this slot has to send, and returns its size, or 0 if there is none. Frames are
/// split to fit `room`, for which IABC_FRAME_BYTES is enough.
size_t iabc_next_frame(iabc_node* node, uint64_t now_us, uint8_t* frame, size_t room);

/// When `iabc_advance` next has work, unless the clock steps. UINT64_MAX once a single run is over.
uint64_t iabc_due_us(const iabc_node* node);

/// How many frames came to that since the start. It wraps around.
uint32_t iabc_count(const iabc_node* node, iabc_reception reception);

/// Of the sender in this place, in the last slot of the period that `iabc_advance` has just ended.
iabc_standing iabc_standing_of(const iabc_node* node, size_t sender);

// NOLINTEND(modernize-use-using, modernize-use-nullptr)
#ifdef __cplusplus
}
#endif
#endif
