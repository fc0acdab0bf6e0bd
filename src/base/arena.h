/* Many small allocations, and objects, that are freed together. A constructor that takes an arena
 * makes an object that lasts until the arena is cleared. */
#pragma once

#include <glib.h>

typedef struct {
    GSList *blocks;
    char *next;
    gsize room;
    struct SxArenaCleanup *cleanups;
} SxArena;

/* The memory is zeroed. */
gpointer sx_arena_alloc(SxArena *self, gsize size);
char *sx_arena_copy_text(SxArena *self, const char *text, gsize length);

/* Makes room for one more in a list of @count items that has only ever grown this way. */
gpointer sx_arena_grow(SxArena *self, gpointer items, guint count, gsize item_size);

/* Returns @object, which may be NULL. Objects are destroyed in the reverse of this order. */
gpointer sx_arena_add_cleanup(SxArena *self, gpointer object, GDestroyNotify destroy);

void sx_arena_clear(SxArena *self);

#define sx_arena_new(self, Type, count) ((Type *)sx_arena_alloc(self, sizeof(Type) * (count)))
#define sx_arena_own(self, object, destroy)                                                        \
    sx_arena_add_cleanup(self, object, (GDestroyNotify)(destroy))

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxArena, sx_arena_clear)
