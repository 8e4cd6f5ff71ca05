// What a deployment says of lost packets, and of the slots in which its nodes check their values.
#pragma once

#include "iabc/deploy.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

/// The slots, the estimate and the proof of a deployment that expects loss.
std::string lossy_plan_text(const Network& network, const Deployment& done);
/// What the nodes of any deployment can tell, and what that assumes.
std::string checks_text(const Deployment& done);
/// Empty unless another model was checked.
std::string model_text(const Deployment& done);
void add_lossy_plan(Json& answer, const Deployment& done);

}  // namespace iabc::present
