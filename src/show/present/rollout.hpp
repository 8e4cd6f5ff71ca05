// What an update says of the devices that need a new file, and of the time until they have it.
#pragma once

#include "iabc/deploy.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

std::string rollout_text(const Network& network, const Deployment& done, const Rollout& rollout);
Json rollout_json(const Network& network, const Rollout& rollout);

}  // namespace iabc::present
