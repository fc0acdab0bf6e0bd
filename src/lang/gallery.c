#include "lang/gallery.h"

#include "gallery-resources.h"

#include <glib/gi18n.h>

#define PREDATION N_("Predators and Prey")
#define COMMUNITIES N_("Competition, Mutualism and Harvest")
#define EPIDEMICS N_("Epidemics")
#define CLASSICS N_("Oscillators and Textbook Systems")

/* Each is data/gallery/NAME.phase, and is listed in gallery.gresource.xml there. */
static const SxGalleryEntry entries[] = {
    {"rosenzweig-macarthur", PREDATION},
    {"lotka-volterra", PREDATION},
    {"functional-responses", PREDATION},
    {"leslie-gower", PREDATION},
    {"holling-tanner", PREDATION},
    {"beddington-deangelis", PREDATION},
    {"leslie-gower-refuge", PREDATION},
    {"competition", COMMUNITIES},
    {"mutualism", COMMUNITIES},
    {"intraguild", COMMUNITIES},
    {"fishery", COMMUNITIES},
    {"sir", EPIDEMICS},
    {"sirs", EPIDEMICS},
    {"linear", CLASSICS},
    {"pendulum", CLASSICS},
    {"van-der-pol", CLASSICS},
    {"fitzhugh-nagumo", CLASSICS},
};

const SxGalleryEntry *
sx_gallery_entries(guint *count)
{
    *count = G_N_ELEMENTS(entries);
    return entries;
}

char *
sx_gallery_read(const char *name)
{
    g_autofree char *path = g_strdup_printf("/org/separatrix/Separatrix/gallery/%s.phase", name);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(sx_gallery_get_resource(), path, 0, NULL);
    return bytes ? g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)) : NULL;
}
