// What a deployment says of its frames and their airtime.
#pragma once

#include "iabc/deploy.hpp"
#include "show/present/json_parts.hpp"

namespace iabc::present {

std::string budget_text(const Network& network, const Deployment& done);
void add_budget(Json& answer, const Network& network, const Deployment& done);

}  // namespace iabc::present
