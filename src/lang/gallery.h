/* The models compiled into the program, in the order in which they are shown. */
#pragma once

#include <glib.h>

#define SX_GALLERY_FIRST_MODEL "rosenzweig-macarthur"

typedef struct {
    const char *name;
    const char *subject; /* untranslated; entries of one subject are adjacent */
} SxGalleryEntry;

const SxGalleryEntry *sx_gallery_entries(guint *count);

/* The model's text, or NULL if there is none of that name. */
char *sx_gallery_read(const char *name);

/* Its translated title, or NULL. */
char *sx_gallery_read_title(const char *name);

/* The text with its title, about text, labels and presets in the user's language. The command line
 * does without, so that a script finds a preset in every locale. */
char *sx_gallery_read_translated(const char *name);
