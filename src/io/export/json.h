/* Writes JSON that people can read too: numbers in their shortest exact form, and small things on
 * one line. JSON-GLib's generator does neither.
 *
 * A @key names the member of an object, and is NULL in a list and at the top. */
#pragma once

#include <glib.h>

typedef enum {
    SX_JSON_BLOCK,  /* a line for each member */
    SX_JSON_INLINE, /* one line, with all that is inside */
} SxJsonLayout;

typedef struct SxJson SxJson;

SxJson *sx_json_new(void);
void sx_json_free(SxJson *self);

void sx_json_begin_object(SxJson *self, const char *key, SxJsonLayout layout);
void sx_json_begin_list(SxJson *self, const char *key, SxJsonLayout layout);
void sx_json_end(SxJson *self);

/* What is not finite, and a NULL string, become null. */
void sx_json_add_number(SxJson *self, const char *key, double value);
void sx_json_add_string(SxJson *self, const char *key, const char *value);
void sx_json_add_boolean(SxJson *self, const char *key, gboolean value);

/* All that was begun must have ended. */
const char *sx_json_get_text(const SxJson *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxJson, sx_json_free)
