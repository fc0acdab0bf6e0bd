#include "base/arena.h"

#include <string.h>

/* AddressSanitizer sees an overrun only where each allocation is a block of its own. */
#ifdef __SANITIZE_ADDRESS__
#define BLOCK_SIZE 1
#else
#define BLOCK_SIZE 16384
#endif

typedef struct SxArenaCleanup {
    gpointer object;
    GDestroyNotify destroy;
    struct SxArenaCleanup *next;
} Cleanup;

gpointer
sx_arena_alloc(SxArena *self, gsize size)
{
    size = (size / sizeof(double) + 1) * sizeof(double);
    if (size > self->room) {
        self->room = MAX(size, BLOCK_SIZE);
        self->next = g_malloc0(self->room);
        self->blocks = g_slist_prepend(self->blocks, self->next);
    }

    gpointer memory = self->next;
    self->next += size;
    self->room -= size;
    return memory;
}

gpointer
sx_arena_grow(SxArena *self, gpointer items, guint count, gsize item_size)
{
    if (count == 0)
        return sx_arena_alloc(self, item_size);

    /* The room doubles, so a list is full when its length is a power of two. */
    if ((count & (count - 1)) != 0)
        return items;
    return memcpy(sx_arena_alloc(self, 2 * item_size * count), items, item_size * count);
}

char *
sx_arena_copy_text(SxArena *self, const char *text, gsize length)
{
    return memcpy(sx_arena_alloc(self, length + 1), text, length);
}

gpointer
sx_arena_add_cleanup(SxArena *self, gpointer object, GDestroyNotify destroy)
{
    Cleanup *cleanup = sx_arena_new(self, Cleanup, 1);

    *cleanup = (Cleanup){object, destroy, self->cleanups};
    self->cleanups = cleanup;
    return object;
}

void
sx_arena_clear(SxArena *self)
{
    for (Cleanup *cleanup = self->cleanups; cleanup; cleanup = cleanup->next)
        g_clear_pointer(&cleanup->object, cleanup->destroy);
    g_slist_free_full(self->blocks, g_free);
    *self = (SxArena){0};
}
