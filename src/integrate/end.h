/* Why an orbit ended. */
#pragma once

typedef enum {
    SX_END_TIME,          /* it ran as long as asked */
    SX_END_ESCAPED,       /* it blows up, or outgrows the doubles */
    SX_END_UNDEFINED,     /* the equations have no value there */
    SX_END_SINGULAR,      /* the step size collapsed, as at a pole */
    SX_END_TOO_LONG,      /* it used up its steps */
    SX_END_CHATTERING,    /* switches or resets without end */
    SX_END_IRREVERSIBLE,  /* going backward, it met a reset or a threshold, or it has delays */
    SX_END_NEGATIVE_RATE, /* of a jump or of a change of the environment */
    SX_END_REACHED,       /* the condition of a reset without assignments has turned true */
    SX_END_STOPPED,       /* its observer stopped it */
    SX_END_CANCELLED,
} SxEnd;

#define SX_N_ENDS (SX_END_CANCELLED + 1)

/* Its word in JSON. */
const char *sx_end_name(SxEnd end);

/* A translated phrase that goes before "at t = …". */
const char *sx_end_describe(SxEnd end);
