/* The two ways in which countries write numbers and dates. Private to this folder. */
#pragma once

/* A number has a decimal point or a decimal comma, and a date has its month or its day first. */
typedef enum {
    SX_CONVENTION_POINT_OR_MONTH,
    SX_CONVENTION_COMMA_OR_DAY,
    SX_N_CONVENTIONS,
} SxConvention;
