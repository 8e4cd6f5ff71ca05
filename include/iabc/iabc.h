/// @file
/// The node in C99. It lives in iabc/protocol, the folder that a firmware project copies.
#pragma once

#include "protocol/iabc.h"
