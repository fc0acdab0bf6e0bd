#include "app/panels/forms/noise-recipe.h"

#include "base/number.h"
#include "lang/edit/edit-model.h"

#include <glib/gi18n.h>
#include <math.h>

static double
power_of_ten(int exponent)
{
    return sx_number_round(pow(10, exponent), pow(10, exponent - 1));
}

/* A slider starts where the noise is easy to see, but does not dominate the drift. */
static SxParameter
slider_for(SxNoiseRecipe recipe, const SxSystem *system)
{
    const SxRange *box = sx_system_get_box(system);
    SxParameter slider = {"sigma", _("noise strength"), 0.1, TRUE, {0.001, 10}, TRUE};
    double side = INFINITY;

    for (guint i = 0; i < sx_system_get_dimension(system) - sx_system_get_model(system)->n_delayed;
         i++)
        side = fmin(side, box[i].hi - box[i].lo);

    int decade = (int)floor(log10(side));
    if (recipe == SX_NOISE_ADDITIVE) {
        slider.value = power_of_ten(decade - 2);
        slider.range = (SxRange){power_of_ten(decade - 5), power_of_ten(decade)};
    } else if (recipe == SX_NOISE_DEMOGRAPHIC) {
        slider.name = "N";
        slider.label = _("individuals per unit of density");
        slider.value = power_of_ten(3 - decade);
        slider.range = (SxRange){power_of_ten(1 - decade), power_of_ten(9 - decade)};
    }
    return slider;
}

/* A slider that an earlier recipe made is used again. */
static char *
choose_name(const SxDocument *document, const SxParameter *slider)
{
    char *name = g_strdup(slider->name);

    for (guint number = 2; sx_document_has_name(document, name); number++) {
        int place = sx_document_find_parameter(document, name);
        if (place >= 0 && g_strcmp0(document->model.parameters[place].label, slider->label) == 0)
            break;
        g_free(name);
        name = g_strdup_printf("%s%u", slider->name, number);
    }
    return name;
}

static char *
coefficient(SxNoiseRecipe recipe, const char *slider, const char *variable)
{
    switch (recipe) {
    case SX_NOISE_ENVIRONMENTAL:
        return g_strdup_printf("%s*%s", slider, variable);
    case SX_NOISE_DEMOGRAPHIC:
        return g_strdup_printf("sqrt(max(%s, 0)/%s)", variable, slider);
    case SX_NOISE_ADDITIVE:
        return g_strdup(slider);
    default:
        return g_strdup("");
    }
}

/* Takes @text. */
static void
reread(SxDocument **document, char *text, GError **error)
{
    sx_document_unref(*document);
    *document = sx_document_parse(text, error);
    g_free(text);
}

SxDocument *
sx_noise_recipe_apply(SxNoiseRecipe recipe, const SxSystem *system, GError **error)
{
    SxDocument *document = sx_document_ref(sx_document_of(system));
    SxParameter slider = slider_for(recipe, system);
    g_autofree char *name = choose_name(document, &slider);

    slider.name = name;
    if (recipe != SX_NOISE_NONE && !sx_document_has_name(document, name))
        reread(&document, sx_edit_add_parameter(document->text, &slider), error);
    for (guint i = 0; document && i < document->model.n_variables - document->model.n_delayed;
         i++) {
        g_autofree char *present = sx_edit_get_noise(document, i);
        g_autofree char *formula = coefficient(recipe, name, document->model.variables[i].name);
        if (present)
            reread(&document, sx_edit_set_noise(document, i, formula), error);
    }
    return document;
}
