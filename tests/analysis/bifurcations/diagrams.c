#include "diagrams.h"

#include "lang/document.h"

SxSweep
sx_test_sweep(SxSystem *system, const char *name)
{
    const SxDocument *document = sx_document_of(system);
    int parameter = sx_document_find_parameter(document, name);

    g_assert_cmpint(parameter, >=, 0);
    return sx_sweep_of_slider(&document->model, (guint)parameter);
}

static SxDiagram *
check(SxDiagram *diagram)
{
    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        g_assert_cmpuint(branch->samples->len, >=, 2);
        g_assert_cmpfloat(sx_branch_sample(branch, branch->samples->len - 1)->position, ==, 1);
        for (guint k = 0; k < branch->samples->len; k++) {
            double share = sx_sweep_share(&diagram->sweep, sx_branch_sample(branch, k)->value);

            g_assert_cmpfloat_with_epsilon(share, 0.5, 0.5 + 1e-9);
        }
    }
    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);

        g_assert_true(g_ptr_array_find(point->branch->samples, point->solution, NULL));
        g_assert_cmpint(ABS(point->side), ==, 1);
    }
    return diagram;
}

static SxDiagram *
draw_up(SxSystem *system, const char *name)
{
    g_autoptr(SxDiagram) equilibria = sx_diagram_new(system, sx_test_sweep(system, name), NULL);

    return check(sx_diagram_with_cycles(equilibria, NULL));
}

SxDiagram *
sx_test_equilibria(const char *text, const char *name)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return check(sx_diagram_new(system, sx_test_sweep(system, name), NULL));
}

SxDiagram *
sx_test_diagram(const char *text, const char *name)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return draw_up(system, name);
}

SxDiagram *
sx_test_gallery_diagram(const char *model, const char *name)
{
    g_autoptr(SxSystem) system = sx_test_gallery_system(model, NULL);

    return draw_up(system, name);
}

void
sx_assert_points(const SxDiagram *diagram, const char *types)
{
    g_autoptr(GString) found = g_string_new(NULL);

    for (guint k = 0; k < diagram->points->len; k++)
        g_string_append_printf(found, "%s%s", k > 0 ? " " : "",
                               sx_bifurcation_type_name(sx_diagram_point(diagram, k)->type));
    g_assert_cmpstr(found->str, ==, types);
}

const SxBifurcation *
sx_assert_point(const SxDiagram *diagram, SxBifurcationType type, double value, double distance)
{
    const SxBifurcation *nearest = NULL;

    for (guint k = 0; k < diagram->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(diagram, k);

        if (point->type == type &&
            (!nearest || fabs(point->value - value) < fabs(nearest->value - value)))
            nearest = point;
    }
    if (!nearest)
        g_error("no %s, though one lies at %g", sx_bifurcation_type_name(type), value);
    g_assert_cmpfloat_with_epsilon(nearest->value, value, distance);
    return nearest;
}

const SxBranch *
sx_test_cycle_branch(const SxDiagram *diagram, guint index)
{
    for (guint b = 0; b < diagram->branches->len; b++) {
        const SxBranch *branch = diagram->branches->pdata[b];

        if (branch->of_cycles && index-- == 0)
            return branch;
    }
    return NULL;
}
