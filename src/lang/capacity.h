/* What a document may hold. Whatever walks an expression may recurse SX_MAX_DEPTH deep. */
#pragma once

#define SX_MAX_TEXT_MEGABYTES 4
#define SX_MAX_TEXT_BYTES ((gsize)SX_MAX_TEXT_MEGABYTES << 20)
#define SX_MAX_NAME_LENGTH 100
#define SX_MAX_VARIABLES 1024
#define SX_MAX_PARAMETERS 10000
#define SX_MAX_DEFINITIONS 10000
#define SX_MAX_ARGUMENTS 64
#define SX_MAX_SOURCES 1024
#define SX_MAX_STATES 256
#define SX_MAX_ORBITS 10000
#define SX_MAX_PRESETS 1000
#define SX_MAX_RESETS 1024
#define SX_MAX_CONTOURS 64
#define SX_MAX_REGIONS 256
#define SX_MAX_NOTES 1000
#define SX_MAX_STYLES 1000
#define SX_MAX_DATA_SETS 64
#define SX_MAX_COMPARISONS 16
#define SX_MAX_DATA_VALUES 100000
#define SX_MAX_INDICES 16

/* Tokens read while the indexed families are written out. */
#define SX_MAX_FAMILY_TOKENS 1000000

/* Brackets, signs and powers inside one another. */
#define SX_MAX_NESTING 200

/* Operations that feed one another, counted through named quantities and functions. */
#define SX_MAX_DEPTH 2000

/* Operations in the whole document, with each call replaced by the function's body. */
#define SX_MAX_OPERATIONS 1000000
