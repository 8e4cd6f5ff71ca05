// Apart from the rest, so that a test can waive one guard at a time.
#include "check/certificate/checker.hpp"

void iabc::certificate::reject(const char* why) { throw Rejection(why); }
