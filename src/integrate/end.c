#include "integrate/end.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *phrase;
} ends[] = {
    [SX_END_TIME] = {"time", N_("ends")},
    [SX_END_ESCAPED] = {"escaped", N_("escapes to infinity")},
    [SX_END_UNDEFINED] = {"undefined", N_("leaves the domain of the equations")},
    [SX_END_SINGULAR] = {"singular", N_("meets a singularity")},
    [SX_END_TOO_LONG] = {"too-long", N_("runs out of steps")},
    [SX_END_CHATTERING] = {"chattering", N_("switches without end")},
    [SX_END_IRREVERSIBLE] = {"irreversible", N_("cannot be traced further back")},
    [SX_END_NEGATIVE_RATE] = {"negative-rate", N_("meets an event with a negative rate")},
    [SX_END_REACHED] = {"reached", N_("meets its condition")},
    [SX_END_STOPPED] = {"stopped", N_("is left off")},
    [SX_END_CANCELLED] = {"cancelled", N_("is cancelled")},
};

const char *
sx_end_name(SxEnd end)
{
    return ends[end].name;
}

const char *
sx_end_describe(SxEnd end)
{
    return _(ends[end].phrase);
}
