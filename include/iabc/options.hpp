/// @file
/// Every option, once. The command line, Python, MPI and the library's messages all go by these tables.
///
/// A *group* binds options to the fields of a struct: `option::Reading::each(options, visit)` calls
/// `visit(option::format, options.format)`, and so on for the others.
#pragma once

#include "iabc/names.hpp"
#include "iabc/option.hpp"

namespace iabc {

namespace option {

// A group's table has two kinds of row. OPTION(name, field, and the rest of an `Option`) describes an option
// and binds it. ALSO(name, field, other help or nullptr) binds one that is described elsewhere.
/// @cond
#define IABC_DESCRIBE(name, field, ...) inline constexpr Option name{#field, __VA_ARGS__};
#define IABC_SKIP(...)
#define IABC_LIST(name, ...) &name,
#define IABC_BIND(name, field, ...) visit(name, options.field);
#define IABC_REBIND(name, field, help) visit((name).with_help(help), options.field);
#define IABC_GROUP(Group, TABLE)                                                         \
  TABLE(IABC_DESCRIBE, IABC_SKIP)                                                        \
  struct Group {                                                                         \
    static constexpr std::size_t size = std::size({TABLE(IABC_LIST, IABC_LIST)});        \
    static void each(auto& options, const auto& visit) { TABLE(IABC_BIND, IABC_REBIND) } \
  }
/// @endcond

// clang-format off

// Options in no group: the functions take them as arguments, or each front has its own way to give them.
inline constexpr Option faults{"faults", "-f,--faults", "faults", "F", "The number of faults"};
inline constexpr Option r{"r", "-r", "r", "R",
    "Decide whether the network is R-robust (default: find the largest r and s)"};
inline constexpr Option s{"s", "-s", "s", "S", "With -r: decide whether it is (R, S)-robust (default 1)"};
inline constexpr Option range{"low, high", "--range", "range", "LOW HIGH", "The range of the inputs (default 0 1)"};
inline constexpr Option inputs{"inputs", "--inputs", "inputs", "FILE",
    "A table of name and value (default: seeded, uniform in [0, 1])"};
inline constexpr Option script{"adversary", "--script", "script", "FILE",
    "Replay faults from a CSV of round,from,to,value"};
inline constexpr Option trials{"count", "--trials", "count", "N",
    "Make N runs with consecutive seeds; --trace, --record and --plot then show the worst", 1};
inline constexpr Option candidates{"candidates", "--candidates", "candidates", "FILE",
    "Only these links: a table of from, to and perhaps cost"};
inline constexpr Option output{"path", "-o,--output", "path", "FILE", "The file to write (default: standard output)"};
inline constexpr Option to{"format", "--to", "format", "NAME", "{} (default: by extension)", writable_formats};
inline constexpr Option nodes{"nodes", "-n,--nodes", "nodes", "N", "The number of nodes"};
inline constexpr Option input{"input", "--input", "input", "VALUE",
    "This node's value; a vector has commas, as in 1.5,-2"};
inline constexpr Option repeating{"repeating", "--repeating", "repeating=True", "true",
    "With --time: one answer for the snapshots played over and over"};
inline constexpr Option trust{"trust", "--trust", "trust=True", "true",
    "Choose the fewest nodes to trust, in place of links; --candidates then lists nodes, and perhaps costs"};
inline constexpr Option revoke{"revoke", "--revoke", "revoke", "NAME",
    "With --update: new keys for these nodes' links, with no overlap"};
inline constexpr Option clip_radius{"tuning.clip_radius", "--clip-radius", "clip_radius", "R",
    "With --rule clip: no value counts as further away than R (default: a node's (2f + 1)-th largest distance)", 0.0};
inline constexpr Option weights{"tuning.weights", "--weights", "weights", "FILE",
    "'metropolis', or a table of from, to and weight (default: equal weights)"};
inline constexpr Option node_faults{"tuning.node_faults", "--node-faults", "node_faults", "FILE",
    "A table of name and value: the faults that each node assumes, in place of F"};
inline constexpr Option json{"json", "--json", "json=True", "true", "Print one line of JSON"};

#define IABC_READING(OPTION, ALSO) \
  OPTION(format, format, "--format", "format", "NAME", "{} (default: by content)", readable_formats) \
  OPTION(radius, radius, "--radius", "radius", "R", \
         "The file lists positions or distances; link the nodes within R (km for latitude and longitude)") \
  OPTION(variable, variables, "--variable", "variable", "NAME", \
         "Which array or table, where a file holds several; several tables make one network", {}, true) \
  OPTION(sheet, sheets, "--sheet", "sheet", "NAME", "Which sheet of a workbook; several make one network", {}, true) \
  OPTION(undirected, direction, "--undirected", "directed=False", "undirected", "Every link also runs the other way") \
  OPTION(directed, direction, "--directed", "directed=True", "directed", \
         "Links run one way where the file does not say") \
  OPTION(transpose, transpose, "--transpose", "transpose=True", "true", \
         "Turn every link round; in a matrix, the column then sends") \
  OPTION(parallel, parallel, "--parallel", "parallel=True", "true", "Keep repeated links, each a link of its own") \
  OPTION(coordinates, coordinates, "--coordinates", "coordinates", "NAME", \
         "{}: what the positions are, where no header says", coordinate_column_names) \
  OPTION(header, header, "--header", "header=True", "true", "The table's first row is a header or a count") \
  OPTION(no_header, header, "--no-header", "header=False", "false", "The table's first row is data") \
  OPTION(delimiter, delimiter, "--delimiter", "delimiter", "NAME", "{} (default: by content)", delimiter_names) \
  OPTION(source, source, "--source", "source_column", "COLUMN", "The column that sends, by header or by number") \
  OPTION(target, target, "--target", "target_column", "COLUMN", "The column that receives") \
  OPTION(weight, weight, "--weight", "weight", "COLUMN", \
         "The column or attribute for --min-weight, --max-weight or --radius (default: weight)") \
  OPTION(min_weight, min_weight, "--min-weight", "min_weight", "W", \
         "Keep a link if the mean of its weights is at least W") \
  OPTION(max_weight, max_weight, "--max-weight", "max_weight", "W", \
         "Keep a link if the mean of its weights, such as costs, is at most W") \
  OPTION(where, where, "--where", "where", "COLUMN=VALUE", \
         "Keep the links with this value, or with != those without it; may be repeated", {}, true) \
  OPTION(phases, phases, "--phases", "phases=True", "true", "A name such as 14.1.2.3 is bus 14 and its phases")
/// For `ReadOptions`.
IABC_GROUP(Reading, IABC_READING);

#define IABC_TIMING(OPTION, ALSO) \
  OPTION(time, time, "--time", "time", "COLUMN", \
         "The network moves, and this column says when; for GEXF, write --time time") \
  OPTION(step, step, "--step", "step", "S", \
         "With --time: a snapshot lasts this long, in seconds for dates (default: one for each time)")
/// For the `ReadOptions` of `read_snapshots`.
IABC_GROUP(Timing, IABC_TIMING);

#define IABC_THREATS(OPTION, ALSO) \
  OPTION(model, model, "--model", "model", "NAME", "What may be faulty: {} (default link)", model_names) \
  OPTION(lose, lose, "--lose", "lose", "K", "The guarantee must also hold after any K nodes have died") \
  OPTION(miss, miss, "--miss", "miss", "K", \
         "Each node may also go without any K messages in every round; asynchronous is --model node with K = F") \
  OPTION(lag, lag, "--lag", "lag", "T", "A received value may be up to T rounds old") \
  OPTION(trusted, trusted, "--trusted", "trusted", "NAME", "These nodes' messages are never false or missed")
/// For every struct that says what may go wrong; see `Threat`.
IABC_GROUP(Threats, IABC_THREATS);

#define IABC_SEARCHING(OPTION, ALSO) \
  OPTION(time_limit, time_limit_seconds, "--time-limit", "time_limit", "SECONDS", \
         "Stop searching after this long; 0 lifts the limit (default 60)", 0.0) \
  OPTION(threads, threads, "--threads", "threads", "N", "Use at most N threads (default: one per core)") \
  OPTION(seed, seed, "--seed", "seed", "N", "Seed for everything random (default 1)")
/// For `SearchOptions`.
IABC_GROUP(Searching, IABC_SEARCHING);

#define IABC_SAVING(OPTION, ALSO) \
  OPTION(checkpoint, checkpoint, "--checkpoint", "checkpoint", "FILE", \
         "Resume from this file if it exists, and save the search to it") \
  OPTION(checkpoint_every, checkpoint_every_seconds, "--checkpoint-every", "checkpoint_every", "SECONDS", \
         "How often to save, besides at the end and at Ctrl-C or SIGTERM (default 10)")
/// For the `SearchOptions` of `ask`.
IABC_GROUP(Saving, IABC_SAVING);

#define IABC_CERTIFYING(OPTION, ALSO) \
  OPTION(certify, certify, "--certify", "certify=True", "true", "Have an independent checker accept the proof of a yes") \
  OPTION(certificate, certificate, "--certificate", "certificate", "FILE", "The same, and save the proof for `iabc verify`")
/// Likewise.
IABC_GROUP(Certifying, IABC_CERTIFYING);

#define IABC_RUNNING(OPTION, ALSO) \
  OPTION(leaders, leaders, "--leaders", "leaders", "NAME", \
         "These nodes keep their inputs, and the others must reach their range") \
  OPTION(columns, columns, "--columns", "columns", "NAME", "These columns of --inputs are the coordinates of a vector") \
  OPTION(dimensions, dimensions, "--dimensions", "dimensions", "D", \
         "Without --inputs: seeded vectors of D coordinates", 1) \
  OPTION(epsilon, epsilon, "--epsilon", "epsilon", "E", "Agreement is a spread below E (default 1e-6)") \
  OPTION(rounds, rounds, "--rounds", "rounds", "T", "Run exactly T rounds (default: until agreement)") \
  OPTION(max_rounds, max_rounds, "--max-rounds", "max_rounds", "T", "Give up after T rounds (default 10000)") \
  OPTION(rule, rule, "--rule", "rule", "NAME", "{} (default: the model's)", rule_names) \
  OPTION(adversary, attack, "--adversary", "adversary", "NAME", "{} (default greedy)", attack_names) \
  OPTION(actual_faults, actual_faults, "--actual-faults", "actual_faults", "F", \
         "Let the adversary use F faults, whatever the nodes assume") \
  OPTION(faulty_nodes, faulty_nodes, "--faulty-nodes", "faulty_nodes", "NAME", \
         "The faulty nodes, in the models that have them (default: the adversary's choice)") \
  OPTION(kill, deaths, "--kill", "kill", "NAME[@ROUND]", \
         "These nodes go silent for good, from that round on (default 1)") \
  OPTION(strength, strength, "--strength", "strength", "S", \
         "Of the adversaries alie, ipm and dissensus (default: search for the worst in each round)")
/// For `RunOptions`.
IABC_GROUP(Running, IABC_RUNNING);

#define IABC_LOSING(OPTION, ALSO) \
  OPTION(memory, memory, "--memory", "memory", "T", "A node keeps each sender's newest value for T rounds") \
  OPTION(loss, loss, "--loss", "loss", "P", \
         "Each link loses this share of its messages by chance; 'measured' takes the file's delivery ratios") \
  OPTION(burst, burst, "--burst", "burst", "B", "With --loss: a link stays down for B rounds on average", 1)
/// For `RunOptions`, but not for matrices.
IABC_GROUP(Losing, IABC_LOSING);

#define IABC_REPEATING(OPTION, ALSO) \
  ALSO(memory, memory, "With --repeating: a node keeps each sender's newest value for T rounds") \
  ALSO(rule, rule, "With --repeating: trimmed or wmsr (default: the model's). `check` alone also takes hull.")
/// For `Repetition`.
IABC_GROUP(Repeating, IABC_REPEATING);

#define IABC_COUNTING(OPTION, ALSO) \
  ALSO(epsilon, epsilon, nullptr) \
  ALSO(range, range(), nullptr) \
  OPTION(slot, slot_ms, "--slot", "slot_ms", "MS", "The length of a round in milliseconds (default 100)")
/// For `RoundsQuestion`.
IABC_GROUP(Counting, IABC_COUNTING);

#define IABC_LINK_LIMITS(OPTION, ALSO) \
  OPTION(max_distance, max_distance, "--max-distance", "max_distance", "D", \
         "Only link nodes this close (km for latitude and longitude)") \
  OPTION(max_degree, max_degree, "--max-degree", "max_degree", "D", \
         "No added link takes a node above D links in or D links out")
/// For `HardenOptions` and `ReportOptions`.
IABC_GROUP(LinkLimits, IABC_LINK_LIMITS);

#define IABC_QUICKENING(OPTION, ALSO) \
  ALSO(rounds, rounds, "Add links until T rounds are proved enough, or are twice the worst seen") \
  ALSO(epsilon, epsilon, nullptr) \
  ALSO(range, range(), nullptr)
/// For `HardenOptions`.
IABC_GROUP(Quickening, IABC_QUICKENING);

#define IABC_GENERATING(OPTION, ALSO) \
  OPTION(k, k, "-k", "k", "K", "ring, small-world: neighbours on each side; k-in, nearest: in-degree; " \
         "regular: degree; preferential: links of a new node; hypercube: dimension; " \
         "torus: nodes in a row; barbell: nodes between the two ends") \
  OPTION(probability, probability, "-p,--probability", "probability", "P", \
         "random: the probability of each link; small-world: that it is moved") \
  ALSO(radius, radius, "geometric: the reach of a link in the unit square") \
  OPTION(offsets, offsets, "--offsets", "offsets", "D", "circulant: node i links to node i + D for each D") \
  ALSO(faults, faults, "tolerant: the faults that it must tolerate") \
  ALSO(model, model, nullptr) \
  ALSO(r, r, "tolerant: instead of -f, it must be R-robust") \
  ALSO(s, s, "tolerant: with -r, it must be (R, S)-robust") \
  ALSO(directed, direction, "One-way links (default for random, k-in, nearest, exponential, paper and tolerant)") \
  ALSO(undirected, direction, "Two-way links (default for the others)") \
  ALSO(seed, seed, nullptr)
/// For `Recipe`.
IABC_GROUP(Generating, IABC_GENERATING);

#define IABC_DEPLOYING(OPTION, ALSO) \
  ALSO(rounds, rounds, "The number of rounds (default: what `iabc rounds` suggests)") \
  OPTION(every, every_seconds, "--every", "every", "SECONDS", "Agree afresh in every period of this length, for ever") \
  ALSO(dimensions, dimensions, "Agree on vectors of D coordinates, up to 128, each within --range") \
  OPTION(start, start, "--start", "start", "TIME", \
         "When round 1 begins: an ISO time, seconds since 1970, or +SECONDS from now (default +10)") \
  OPTION(hosts, hosts_path, "--hosts", "hosts", "FILE", "A table of name and address (default: all on loopback)") \
  OPTION(base_port, base_port, "--base-port", "base_port", "PORT", \
         "A node with no port of its own gets this plus its number (default 17400)") \
  OPTION(no_keys, keyed, "--no-keys", "keys=False", "false", "Do not authenticate packets, as in the paper") \
  OPTION(force, force, "--force", "force=True", "true", \
         "Deploy even if the network is not proved to tolerate the faults, or the slot is too short") \
  ALSO(loss, loss, "Plan for links that lose this share of their packets; 'measured' takes the file's delivery ratios") \
  ALSO(burst, burst, "With --loss: a link stays down for B slots on average") \
  OPTION(availability, availability, "--availability", "availability", "A", \
         "With --loss: the share of periods in which all nodes should settle (default 0.99)") \
  ALSO(memory, memory, "With --loss: a node uses a value for up to T rounds after it was sent (default: by the loss)") \
  OPTION(check_slots, check_slots, "--check-slots", "check_slots", "N", \
         "The slots in which nodes compare their final values (default: by the loss)", 1) \
  OPTION(confirm, confirm, "--confirm", "confirm=True", "true", \
         "Add the slots that let a node be confirmed: within epsilon of all other such nodes") \
  OPTION(follow_out_of_range, follow_out_of_range, "--follow-out-of-range", "follow_out_of_range=True", "true", \
         "A node whose reading is outside --range takes its value from its senders") \
  OPTION(update, update.from, "--update", "update", "FOLDER", \
         "Keep the deployment in FOLDER, with its options, ids and keys, and change it to this network") \
  OPTION(rotate_keys, update.rotate_keys, "--rotate-keys", "rotate_keys=True", "true", "With --update: new keys for all links") \
  OPTION(overlap, update.overlap_seconds, "--overlap", "overlap", "SECONDS", \
         "With --update: old keys and links still count for so long (default: a day)") \
  OPTION(broadcast, radio.broadcast, "--broadcast", "broadcast=True", "true", \
         "Send one frame for all of a node's receivers, with a short tag for each") \
  OPTION(frame_limit, radio.frame_limit, "--frame-limit", "frame_limit", "BYTES", \
         "With --broadcast: split a frame that would be longer (default 1232)", 1) \
  OPTION(bit_rate, radio.bit_rate, "--bit-rate", "bit_rate", "BITS", \
         "The radio's bits a second: print the airtime, and refuse a slot that is too short") \
  OPTION(frame_overhead, radio.frame_overhead, "--frame-overhead", "frame_overhead", "BYTES", \
         "With --bit-rate: what the radio adds to each frame (default 17, as 802.15.4 does)") \
  OPTION(firmware, radio.firmware, "--firmware", "firmware=True", "true", \
         "Also write each configuration as a C header, NAME.h; it implies --broadcast")
/// For `DeployOptions`.
IABC_GROUP(Deploying, IABC_DEPLOYING);

#define IABC_SERVING(OPTION, ALSO) \
  OPTION(input_file, input_path, "--input-file", "input_file", "FILE", \
         "Start each period from the last complete line of FILE; - is standard input") \
  OPTION(max_age, node.max_age_seconds, "--max-age", "max_age", "SECONDS", \
         "Do not use an older reading (default: use it, and call it stale)") \
  OPTION(periods, periods, "--periods", "periods", "N", "Stop after N results (default: never)") \
  ALSO(epsilon, node.epsilon, "Settled is a local spread below E (default: the file's)") \
  OPTION(listen, listen, "--listen", "listen", "ADDRESS", "Listen here instead, for example behind address translation") \
  OPTION(log, log_path, "--log", "log", "FILE", "Append a line of JSON for each round; - is standard output") \
  OPTION(reload, reload, "--reload", "reload=True", "true", "Take up the configuration when it is replaced, between two periods") \
  OPTION(metrics, metrics_path, "--metrics", "metrics", "FILE", "Replace FILE after each period, for Prometheus's node exporter") \
  OPTION(no_status, offers_status, "--no-status", "status=False", "false", "Open no socket for `iabc status`") \
  OPTION(quiet, quiet, "--quiet", "quiet=True", "true", "Print no notes, unless the log fails")
/// For `ServeOptions`.
IABC_GROUP(Serving, IABC_SERVING);

#define IABC_WATCHING(OPTION, ALSO) \
  ALSO(model, model, "The model to check the network in: {} (default: the deployment's)") \
  ALSO(metrics, metrics_path, nullptr) \
  OPTION(page, page_path, "--page", "page", "FILE", "Keep an HTML page up to date")
/// For `WatchOptions`.
IABC_GROUP(Watching, IABC_WATCHING);

#define IABC_CLUSTERING(OPTION, ALSO) \
  ALSO(slot, slot_ms, "The length of a round in milliseconds (default: by the number of links)") \
  OPTION(keys, keyed, "--keys", "keys=True", "true", "Authenticate packets, which turns lies into drops") \
  OPTION(delay, weather.delay_ms, "--delay", "delay_ms", "MS", "Delay every packet") \
  ALSO(check_slots, check_slots, "After the rounds, compare the final values in N slots, and say who settled") \
  ALSO(confirm, confirm, "Likewise, in enough slots for nodes to be confirmed") \
  OPTION(duplicate, weather.duplication, "--duplicate", "duplicate", "P", "Send this share twice") \
  OPTION(reorder, weather.reordering, "--reorder", "reorder", "P", "Hold this share back for up to a third of a slot")
/// For `ClusterOptions`.
IABC_GROUP(Clustering, IABC_CLUSTERING);

#define IABC_REPORTING(OPTION, ALSO) \
  OPTION(title, title, "--title", "title", "TEXT", "What to call the network (default: its file's name)") \
  ALSO(range, range, "The range of inputs to count rounds for (default: that of --inputs, or 0 1)")
/// For `ReportOptions`.
IABC_GROUP(Reporting, IABC_REPORTING);

// clang-format on

}  // namespace option
}  // namespace iabc
