#include "deploy/plan/old_folder.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "core/support/paths.hpp"
#include "core/support/times.hpp"
#include "core/support/words.hpp"
#include "iabc/error.hpp"

namespace iabc {
namespace planning {

OldFolder::OldFolder(const std::string& path, bool wants_keys) : path_(path) {
  std::error_code error;
  std::set<std::string> files;
  for (const auto& entry : std::filesystem::directory_iterator(whole_path(path), error)) {
    if (entry.path().extension() == ".json") files.insert(entry.path().filename());
  }
  if (error) throw InputError(path, 0, "cannot read this folder: " + error.message());
  if (files.empty()) throw InputError(path, 0, "this folder has no node's configuration");
  for (const std::string& file : files) read_member(file, wants_keys);
  const std::string manifest_path = path + "/" + manifest_name;
  has_manifest_ = std::filesystem::exists(manifest_path, error);
  if (has_manifest_) manifest_ = parse_manifest(load_text(manifest_path));
  if (has_manifest_ && manifest_.deployment != common().deployment)
    throw InputError(manifest_path, 0, "this is from another deployment than the nodes' files");
  infer_ids();
}

void OldFolder::read_member(const std::string& file, bool wants_keys) {
  const std::string whole = path_ + "/" + file;
  const Text text = load_text(whole);
  runtime::Configuration configuration = runtime::parse_configuration(text, wants_keys);
  if (!members_.empty() && configuration.deployment != common().deployment)
    throw InputError(whole, 0,
                     "this is from another deployment than " + quote(members_.begin()->second.file));
  const std::string name = configuration.name;
  if (const auto [other, is_first] =
          members_.try_emplace(name, Member{file, wants_keys ? text.content : "", std::move(configuration)});
      !is_first)
    throw InputError(whole, 0, fmt::format("{} is for node {} too", quote(other->second.file), quote(name)));
}

void OldFolder::infer_ids() {
  std::set<std::uint32_t> ids;
  for (const auto& [name, member] : members_) {
    if (!ids.insert(member.configuration.id).second)
      throw InputError(path_ + "/" + member.file, 0, "another node's file has the same id");
  }
  for (const auto& [name, member] : members_) {
    for (const runtime::Peer& receiver : member.configuration.receivers) {
      ids.insert(receiver.id);
      if (!has_manifest_) manifest_.id_step = std::max(manifest_.id_step, receiver.link);
    }
    for (const runtime::Peer& sender : member.configuration.senders) ids.insert(sender.id);
  }
  manifest_.next_id =
      std::max(manifest_.next_id, (*ids.rbegin() / manifest_.id_step + 1) * manifest_.id_step);
}

const OldFolder::Member* OldFolder::find(const std::string& name) const {
  const auto found = members_.find(name);
  return found == members_.end() ? nullptr : &found->second;
}

DeployOptions OldFolder::options() const {
  const runtime::Configuration& any = common();
  const runtime::Timetable& timetable = any.timetable;
  DeployOptions options;
  RoundsQuestion& question = options.question;
  question =
      under(Threat({manifest_.model, any.faults, manifest_.lose, {}, any.allowances.miss, manifest_.lag}),
            question);
  question.epsilon = any.epsilon.value_or(question.epsilon);
  if (any.range) question.range() = std::pair((*any.range)[0], (*any.range)[1]);
  question.slot_ms = static_cast<double>(timetable.slot_us) / 1000;
  options.rounds = timetable.rounds;
  if (timetable.check_slots > 0) options.check_slots = timetable.check_slots;
  if (timetable.is_periodic()) options.every_seconds = to_seconds(timetable.every_us);
  options.dimensions = static_cast<std::uint32_t>(any.dimensions);
  options.start =
      StartTime(fmt::format("{}.{:06}", timetable.start_us / 1'000'000, timetable.start_us % 1'000'000));
  if (const std::uint32_t number = any.id / manifest_.id_step; any.listen.port > number)
    options.base_port = any.listen.port - number;
  options.keyed = any.keyed;
  options.loss = manifest_.loss;
  options.burst = manifest_.burst;
  options.least_lag = 0;
  options.availability = manifest_.availability;
  if (options.loss) options.memory = any.allowances.memory;
  options.confirm = any.allowances.levels > 0;
  options.follow_out_of_range = any.allowances.follows_out_of_range;
  options.radio = manifest_.radio;
  options.radio.broadcast = any.broadcasts();
  if (any.broadcasts()) options.radio.frame_limit = any.frame_limit;
  options.update = {.from = path_, .lacks_model = !has_manifest_};
  return options;
}

}  // namespace planning

DeployOptions options_to_update(const std::string& folder) { return planning::OldFolder(folder).options(); }

}  // namespace iabc
