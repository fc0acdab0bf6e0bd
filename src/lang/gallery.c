#include "lang/gallery.h"

#include "gallery-resources.h"
#include "lang/edit/translate.h"

#include <glib/gi18n.h>

#define PREDATION N_("Predators and Prey")
#define COMMUNITIES N_("Competition, Mutualism and Harvest")
#define EXTREMES N_("Small Numbers and Refuges")
#define EPIDEMICS N_("Epidemics")
#define NOISE N_("Noise and Chance")
#define SEASONS N_("Seasons and Food Chains")
#define PATCHES N_("Patches")
#define FITS N_("Fits to Data")
#define GROWTH N_("One Population")
#define MAPS N_("Discrete Time")
#define DELAYS N_("Delays")
#define CLASSICS N_("Oscillators and Textbook Systems")
#define NORMAL_FORMS N_("Bifurcations")

/* Each is data/gallery/NAME.phase, and is listed in gallery.gresource.xml there. */
static const SxGalleryEntry entries[] = {
    {"rosenzweig-macarthur", PREDATION},
    {"lotka-volterra", PREDATION},
    {"functional-responses", PREDATION},
    {"leslie-gower", PREDATION},
    {"holling-tanner", PREDATION},
    {"beddington-deangelis", PREDATION},
    {"leslie-gower-refuge", PREDATION},
    {"bazykin", PREDATION},
    {"competition", COMMUNITIES},
    {"mutualism", COMMUNITIES},
    {"mutualism-linear", COMMUNITIES},
    {"intraguild", COMMUNITIES},
    {"fishery", COMMUNITIES},
    {"atto-fox", EXTREMES},
    {"canard", EXTREMES},
    {"extinction-threshold", EXTREMES},
    {"immigration", EXTREMES},
    {"gause-refuge", EXTREMES},
    {"rosenzweig-macarthur-refuge", EXTREMES},
    {"si", EPIDEMICS},
    {"sir", EPIDEMICS},
    {"sirs", EPIDEMICS},
    {"seasonal-seir", EPIDEMICS},
    {"sirs-telegraph", EPIDEMICS},
    {"leslie-gower-noise", NOISE},
    {"demographic-noise", NOISE},
    {"birth-death", NOISE},
    {"predator-prey-telegraph", NOISE},
    {"seasonal-mortality", SEASONS},
    {"food-chain", SEASONS},
    {"hastings-powell", SEASONS},
    {"two-predators-permanent", SEASONS},
    {"two-predators-extinction", SEASONS},
    {"two-predators-periodic", SEASONS},
    {"intraguild-patches", PATCHES},
    {"fishery-clusters", PATCHES},
    {"fishery-intermediate", PATCHES},
    {"leslie-gower-patches", PATCHES},
    {"leslie-gower-ring", PATCHES},
    {"malthus", GROWTH},
    {"logistic", GROWTH},
    {"gilpin-ayala", GROWTH},
    {"gompertz", GROWTH},
    {"pianka", GROWTH},
    {"pianka-cooperative", GROWTH},
    {"schoener", GROWTH},
    {"schoener-supply", GROWTH},
    {"lynx-hare", FITS},
    {"influenza", FITS},
    {"logistic-map", MAPS},
    {"ricker", MAPS},
    {"nicholson-bailey", MAPS},
    {"henon", MAPS},
    {"hutchinson", DELAYS},
    {"blowflies", DELAYS},
    {"mackey-glass", DELAYS},
    {"delayed-predator-prey", DELAYS},
    {"linear", CLASSICS},
    {"pendulum", CLASSICS},
    {"van-der-pol", CLASSICS},
    {"fitzhugh-nagumo", CLASSICS},
    {"lorenz", CLASSICS},
    {"fold", NORMAL_FORMS},
    {"transcritical", NORMAL_FORMS},
    {"pitchfork", NORMAL_FORMS},
    {"hopf", NORMAL_FORMS},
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

/* The catalog's entries are those of data/gallery/texts.h. */
static const char *
look_up(const char *text, gpointer data)
{
    return g_dpgettext2(NULL, "gallery", text);
}

char *
sx_gallery_read_translated(const char *name)
{
    g_autofree char *text = sx_gallery_read(name);
    return text ? sx_translate_document(text, look_up, NULL) : NULL;
}

/* Every model opens with its title. */
char *
sx_gallery_read_title(const char *name)
{
    g_autofree char *text = sx_gallery_read(name);
    g_auto(GStrv) parts = text ? g_strsplit(text, "\"", 3) : NULL;
    return parts ? g_strdup(look_up(parts[1], NULL)) : NULL;
}
