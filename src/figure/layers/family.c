#include "figure/layers/layers.h"

#define LISTED_MEMBERS 5
#define FEWEST_DIGITS 3

/* In a canard explosion, values agree to more digits than continuation gets right. */
#define MAX_DIGITS 8

static const SxFamilyMember *
member_at(const SxScene *scene, guint index)
{
    return scene->portrait->family->pdata[index];
}

static SxStyle
member_style(const SxTheme *theme, const SxFamilyMember *member)
{
    return (SxStyle){{sx_theme_ramp(theme, member->share), 1.3,
                      member->solution->stability == SX_UNSTABLE ? 5 : 0, 3}};
}

static void
draw_family(SxScene *scene)
{
    for (guint i = 0; i < sx_count(scene->portrait->family); i++)
        sx_scene_stroke(scene, member_at(scene, i)->curves,
                        member_style(scene->theme, member_at(scene, i)));
}

/* Enough to tell @value from @other. */
static int
digits_between(double value, double other)
{
    double digits = ceil(log10(fabs(value) / fabs(value - other))) + 1;

    return (int)fmin(fmax(digits, FEWEST_DIGITS), MAX_DIGITS);
}

/* A few members, evenly picked, serve as a colour scale. */
static void
describe_family(const SxScene *scene, SxLegend *legend)
{
    guint count = sx_count(scene->portrait->family);
    guint listed = MIN(count, LISTED_MEMBERS);
    const SxFamilyMember *picked[LISTED_MEMBERS];

    for (guint i = 0; i < listed; i++)
        picked[i] = member_at(scene, i * (count - 1) / MAX(listed - 1, 1));
    for (guint i = 0; i < listed; i++) {
        const SxDiagram *diagram = scene->portrait->diagram;
        const SxModel *model = sx_system_get_model(diagram->system);
        double value = picked[i]->solution->value;
        int digits = FEWEST_DIGITS;

        for (guint k = 0; k < listed; k++)
            digits =
                k == i ? digits : MAX(digits, digits_between(value, picked[k]->solution->value));

        SxText *text = sx_legend_add(legend, member_style(scene->theme, picked[i]), "");

        sx_text_add_phrase(text, "%s = ", model->parameters[diagram->sweep.parameter].name);
        sx_text_add_number(text, value, digits);
    }
}

const SxLayerPainter sx_family_painter = {SX_LAYER_FAMILY, draw_family, describe_family,
                                          LISTED_MEMBERS};
