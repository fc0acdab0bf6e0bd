/* The finaliser of Steele, Lea and Flood's SplitMix. */
#pragma once

#include "base/lanes.h"

SX_KERNEL guint64
sx_hash(guint64 z)
{
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
}
