/* Many small allocations that are freed together. */
#pragma once

#include <glib.h>

typedef struct {
    GSList *blocks;
    char *next;
    gsize room;
} SxArena;

/* The memory is zeroed. */
gpointer sx_arena_alloc(SxArena *self, gsize size);
char *sx_arena_copy_text(SxArena *self, const char *text, gsize length);

/* Makes room for one more in a list of @count items that has only ever grown this way. */
gpointer sx_arena_grow(SxArena *self, gpointer items, guint count, gsize item_size);

void sx_arena_clear(SxArena *self);

#define sx_arena_new(self, Type, count) ((Type *)sx_arena_alloc(self, sizeof(Type) * (count)))

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxArena, sx_arena_clear)
