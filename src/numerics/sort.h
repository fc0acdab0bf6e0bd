/* Sorts structures by a member that is a double. */
#pragma once

#include <glib.h>

static inline int
sx_compare_members(gconstpointer a, gconstpointer b, gpointer offset)
{
    double p = G_STRUCT_MEMBER(double, a, GPOINTER_TO_SIZE(offset));
    double q = G_STRUCT_MEMBER(double, b, GPOINTER_TO_SIZE(offset));

    return (p > q) - (p < q);
}

/* The last two arguments of GLib's sorts with data, for a rising @member. */
#define SX_BY_MEMBER(Type, member) sx_compare_members, GSIZE_TO_POINTER(offsetof(Type, member))
