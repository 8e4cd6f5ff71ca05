/// @file
/// Everything about files, in one header.
#pragma once

#include "iabc/read.hpp"
#include "iabc/side_tables.hpp"
#include "iabc/write.hpp"
