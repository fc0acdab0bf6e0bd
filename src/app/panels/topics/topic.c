#include "app/panels/topics/topic.h"

#include <glib/gi18n.h>

SxDescription
sx_topic_describe(const SxTopic *self, const SxPortrait *portrait, guint index, gboolean detailed)
{
    SxDescription description = {
        .title = g_string_new(NULL),
        .subtitle = g_string_new(NULL),
        .warning = g_string_new(NULL),
        .meaning = _(self->meaning),
        .details = detailed ? g_ptr_array_new_with_free_func(g_free) : NULL,
    };

    self->describe(portrait, index, &description);
    return description;
}

const char *
sx_topic_explain_empty(const SxTopic *self, const SxPortrait *portrait)
{
    return self->explain_empty ? self->explain_empty(portrait) : NULL;
}

gboolean
sx_topic_is_stale(const SxTopic *self, const SxPortrait *portrait)
{
    return sx_layer_set_intersects(portrait->stale, self->layers) ||
           (self->only_listed && portrait->stale_lists);
}

void
sx_description_clear(SxDescription *self)
{
    g_string_free(self->title, TRUE);
    g_string_free(self->subtitle, TRUE);
    g_string_free(self->warning, TRUE);
    g_clear_pointer(&self->details, g_ptr_array_unref);
}

void
sx_description_add_detail(SxDescription *self, char *key, char *value)
{
    g_ptr_array_add(self->details, key);
    g_ptr_array_add(self->details, value);
}
