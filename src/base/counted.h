/* Reference counts for the immutable objects that threads share. */
#pragma once

#include <glib.h>

/* For a type that g_atomic_rc_box_new() allocates, these declare and define prefix_ref() and
 * prefix_unref(), with support for g_autoptr. @clear frees what the object holds. */
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in brackets */
#define SX_DECLARE_COUNTED(Type, prefix)                                                           \
    Type *prefix##_ref(Type *self);                                                                \
    void prefix##_unref(Type *self);                                                               \
    G_DEFINE_AUTOPTR_CLEANUP_FUNC(Type, prefix##_unref)

#define SX_DEFINE_COUNTED(Type, prefix, clear)                                                     \
    Type *prefix##_ref(Type *self)                                                                 \
    {                                                                                              \
        return g_atomic_rc_box_acquire(self);                                                      \
    }                                                                                              \
    void prefix##_unref(Type *self)                                                                \
    {                                                                                              \
        g_atomic_rc_box_release_full(self, clear);                                                 \
    }
/* NOLINTEND(bugprone-macro-parentheses) */
