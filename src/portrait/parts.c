#include "portrait/part.h"

#include "portrait/geometry/shape.h"
#include "portrait/noise/path-rounds.h"
#include "portrait/parts/field.h"
#include "portrait/parts/findings.h"
#include "portrait/parts/levels.h"
#include "portrait/parts/parts.h"
#include "portrait/parts/trajectories.h"

#define ON_FIELD (SX_ON_PLANE | SX_ON_SLICE | SX_ON_MOMENT)

static gpointer
compute_slice(SxPartJob *job)
{
    return sx_slice_copy(sx_projection_get_slice(job->projection));
}

static gpointer
compute_arrows(SxPartJob *job)
{
    return sx_field_arrows(job->projection);
}

static gboolean
same_horizon(const SxDocument *a, const SxDocument *b)
{
    return a->portrait->horizon == b->portrait->horizon;
}

static gboolean
same_time(const SxDocument *a, const SxDocument *b)
{
    return a->study.time == b->study.time;
}

static gboolean
same_period(const SxDocument *a, const SxDocument *b)
{
    return a->model.period == b->model.period;
}

static gboolean
same_text(const SxDocument *a, const SxDocument *b)
{
    return g_str_equal(a->text, b->text);
}

static gboolean
has_regions(const SxSystem *system)
{
    return sx_system_get_study(system)->n_regions > 0;
}

static gpointer
compute_lyapunov(SxPartJob *job)
{
    return sx_signs_trace(job->projection, SX_FORMULA_LYAPUNOV, 1, job->cancellable);
}

static gpointer
compute_dulac(SxPartJob *job)
{
    return sx_signs_trace(job->projection, SX_FORMULA_DULAC, 0, job->cancellable);
}

static gboolean
has_lyapunov(const SxSystem *system)
{
    return sx_system_get_study(system)->lyapunov != NULL;
}

static gboolean
has_dulac(const SxSystem *system)
{
    return sx_system_get_study(system)->dulac && !sx_system_get_model(system)->is_map;
}

static gboolean
has_candidates(const SxSystem *system)
{
    return sx_system_get_study(system)->lyapunov || sx_system_get_study(system)->dulac;
}

static gpointer
compute_verdicts(SxPartJob *job)
{
    SxSearch search = sx_part_job_search(job, sx_system_get_box(job->portrait->system));

    return sx_candidates_test(&search, job->portrait->equilibria);
}

static gboolean
has_infected(const SxSystem *system)
{
    return sx_system_get_study(system)->n_infected > 0;
}

static gpointer
compute_reproduction(SxPartJob *job)
{
    SxSearch search = sx_part_job_search(job, sx_system_get_box(job->portrait->system));

    return sx_reproduction_find(&search, job->portrait->equilibria);
}

static gpointer
compute_thresholds(SxPartJob *job)
{
    return sx_reproduction_find_thresholds(job->portrait->reproduction, job->cancellable);
}

static gboolean
has_comparisons(const SxSystem *system)
{
    return sx_document_of(system)->n_comparisons > 0;
}

static gboolean
has_period(const SxSystem *system)
{
    return sx_system_get_model(system)->period > 0 && !sx_system_is_autonomous(system);
}

static gboolean
has_graph(const SxSystem *system)
{
    return sx_system_get_model(system)->is_map && sx_system_get_dimension(system) == 1;
}

static gboolean
has_states(const SxSystem *system)
{
    return sx_system_get_model(system)->n_states > 0;
}

/* Without noise, chaos takes a map, or three variables, or two and time. */
static gboolean
may_be_chaotic(const SxSystem *system)
{
    const SxModel *model = sx_system_get_model(system);
    const SxStudy *study = sx_system_get_study(system);

    return study->n_starts > 0 && !sx_model_is_noisy(model) && !sx_model_has_delays(model) &&
           (model->is_map || model->n_variables + !sx_system_is_autonomous(system) >= 3);
}

/* A part may read those above it. */
const SxPart sx_parts[] = {
    {
        .listed = TRUE,
        .dependencies = ON_FIELD,
        .compute = compute_slice,
        .field = offsetof(SxPortrait, slice),
        .free = g_free,
    },
    {
        .layers.has[SX_LAYER_ARROWS] = TRUE,
        .dependencies = ON_FIELD,
        .compute = compute_arrows,
        .field = offsetof(SxPortrait, arrows),
        .free = (GDestroyNotify)g_array_unref,
    },
    {
        .layers.has[SX_LAYER_STREAMLINES] = TRUE,
        .independent = TRUE,
        .dependencies = ON_FIELD,
        .trace = sx_field_streamlines,
        .field = offsetof(SxPortrait, streamlines),
    },
    {
        .layers.has[SX_LAYER_NULLCLINES] = TRUE,
        .dependencies = ON_FIELD,
        .trace = sx_nullclines_trace,
        .field = offsetof(SxPortrait, nullclines),
    },
    {
        .layers.has = {[SX_LAYER_GRAPH] = TRUE,
                       [SX_LAYER_SECOND] = TRUE,
                       [SX_LAYER_THIRD] = TRUE,
                       [SX_LAYER_FOURTH] = TRUE},
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .applies = has_graph,
        .compute = sx_graphs_compute,
        .field = offsetof(SxPortrait, graphs),
    },
    {
        .layers.has[SX_LAYER_CONTOURS] = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .trace = sx_contours_trace,
        .field = offsetof(SxPortrait, levels),
    },
    {
        .layers.has[SX_LAYER_REGIONS] = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT | SX_ON_REGIONS,
        .trace = sx_regions_trace,
        .field = offsetof(SxPortrait, regions),
    },
    {
        .layers.has[SX_LAYER_CANDIDATES] = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .applies = has_lyapunov,
        .compute = compute_lyapunov,
        .field = offsetof(SxPortrait, lyapunov),
        .free = (GDestroyNotify)sx_signs_free,
    },
    {
        .layers.has[SX_LAYER_CANDIDATES] = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .applies = has_dulac,
        .compute = compute_dulac,
        .field = offsetof(SxPortrait, dulac),
        .free = (GDestroyNotify)sx_signs_free,
    },
    {
        .layers.has[SX_LAYER_SWITCHES] = TRUE,
        .independent = TRUE,
        .dependencies = ON_FIELD,
        .compute = sx_switch_lines_compute,
        .field = offsetof(SxPortrait, switches),
        .free = (GDestroyNotify)sx_switch_lines_free,
    },
    {
        .layers.has[SX_LAYER_CRITICAL] = TRUE,
        .dependencies = SX_ON_PLANE,
        .compute = sx_critical_curve_compute,
        .field = offsetof(SxPortrait, critical),
        .free = (GDestroyNotify)sx_critical_curve_free,
    },
    {
        .listed = TRUE,
        .in_figures = TRUE,
        .stage = SX_STAGE_DEEP,
        .compute = sx_findings_verify,
        .field = offsetof(SxPortrait, verification),
        .free = (GDestroyNotify)sx_findings_verification_free,
    },
    {
        .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
        .listed = TRUE,
        .max_quick_variables = 12,
        .dependencies = SX_ON_SEARCH,
        .compute = sx_findings_equilibria,
        .field = offsetof(SxPortrait, equilibria),
        .draw = sx_findings_draw_equilibria,
        .shapes_field = offsetof(SxPortrait, equilibrium_shapes),
    },
    {
        .layers.has = {[SX_LAYER_ORBITS] = TRUE,
                       [SX_LAYER_PAST] = TRUE,
                       [SX_LAYER_ACCURATE] = TRUE,
                       [SX_LAYER_TWINS] = TRUE},
        .listed = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .compute = sx_trajectories_compute,
        .field = offsetof(SxPortrait, trajectories),
    },
    {
        .layers.has[SX_LAYER_EQUILIBRIA] = TRUE,
        .dependencies = SX_ON_PLANE,
        .compute = sx_phase_line_compute,
        .field = offsetof(SxPortrait, phase_line),
        .free = (GDestroyNotify)g_array_unref,
    },
    {
        .layers.has = {[SX_LAYER_NULLCLINES] = TRUE, [SX_LAYER_EQUILIBRIA] = TRUE},
        .listed = TRUE,
        .dependencies = ON_FIELD,
        .applies = has_states,
        .same_input = same_time,
        .compute = sx_environments_compute,
        .field = offsetof(SxPortrait, environments),
    },
    {
        .layers.has[SX_LAYER_COMPARISONS] = TRUE,
        .independent = TRUE,
        .dependencies = SX_ON_PLANE | SX_ON_TEXT,
        .applies = has_comparisons,
        .compute = sx_comparisons_compute,
        .field = offsetof(SxPortrait, comparisons),
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH,
        .applies = has_infected,
        .same_input = same_text,
        .compute = compute_reproduction,
        .field = offsetof(SxPortrait, reproduction),
        .free = (GDestroyNotify)sx_reproduction_free,
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_SEARCH,
        .applies = has_infected,
        .same_input = same_text,
        .compute = compute_thresholds,
        .field = offsetof(SxPortrait, epidemic_thresholds),
        .free = (GDestroyNotify)g_array_unref,
    },
    {
        .layers.has[SX_LAYER_MANIFOLDS] = TRUE,
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH,
        .compute = sx_findings_manifolds,
        .field = offsetof(SxPortrait, manifolds),
        .draw = sx_findings_draw_manifolds,
        .shapes_field = offsetof(SxPortrait, manifold_curves),
    },
    {
        .layers.has[SX_LAYER_CYCLES] = TRUE,
        .listed = TRUE,
        .stage = SX_STAGE_SLOW,
        .dependencies = SX_ON_SEARCH,
        .same_input = same_period,
        .compute = sx_findings_cycles,
        .field = offsetof(SxPortrait, cycles),
        .draw = sx_findings_draw_cycles,
        .shapes_field = offsetof(SxPortrait, cycle_curves),
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_SEARCH | SX_ON_REGIONS,
        .applies = has_regions,
        .same_input = same_text,
        .compute = sx_findings_invariance,
        .field = offsetof(SxPortrait, invariance),
    },
    {
        .layers.has[SX_LAYER_CONFIDENCE] = TRUE,
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .applies = sx_fit_part_applies,
        .same_input = sx_fit_part_same_input,
        .compute = sx_fit_part_compute,
        .field = offsetof(SxPortrait, fit),
        .free = (GDestroyNotify)sx_fit_part_free,
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_SEARCH,
        .applies = has_candidates,
        .same_input = same_text,
        .compute = compute_verdicts,
        .field = offsetof(SxPortrait, candidates),
    },
    {
        .layers.has[SX_LAYER_SECTION] = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .same_input = sx_sections_same_input,
        .compute = sx_sections_cut,
        .field = offsetof(SxPortrait, section),
        .free = (GDestroyNotify)sx_section_free,
    },
    {
        .layers.has[SX_LAYER_STROBE] = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .applies = has_period,
        .same_input = sx_sections_same_input,
        .compute = sx_sections_strobe,
        .field = offsetof(SxPortrait, strobe),
        .free = (GDestroyNotify)sx_section_free,
    },
    {
        .layers.has = {[SX_LAYER_BASINS] = TRUE, [SX_LAYER_PERSISTENCE] = TRUE},
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE | SX_ON_SLICE,
        .compute = sx_basins_compute,
        .field = offsetof(SxPortrait, basins),
        .free = (GDestroyNotify)sx_basin_map_free,
    },
    {
        .layers.has[SX_LAYER_ATTRACTING] = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .same_input = same_horizon,
        .compute = sx_attracting_set_compute,
        .field = offsetof(SxPortrait, attracting_set),
        .free = (GDestroyNotify)sx_attracting_set_free,
    },
    {
        .layers.has[SX_LAYER_FAMILY] = TRUE,
        .stage = SX_STAGE_DEEP,
        .holds_for = sx_cycle_family_holds_for,
        .compute = sx_cycle_family_compute,
        .field = offsetof(SxPortrait, diagram),
        .free = (GDestroyNotify)sx_diagram_unref,
        .draw = sx_cycle_family_draw,
        .shapes_field = offsetof(SxPortrait, family),
    },
    {
        .layers.has[SX_LAYER_REACH] = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .applies = sx_reachable_set_applies,
        .same_input = sx_trajectories_same_starts,
        .compute = sx_reachable_set_compute,
        .field = offsetof(SxPortrait, reachable_set),
        .free = (GDestroyNotify)sx_shape_free,
    },
    {
        .layers.has = {[SX_LAYER_CLOUD] = TRUE, [SX_LAYER_BANDS] = TRUE},
        .stage = SX_STAGE_DEEP,
        .applies = sx_path_rounds_applies,
        .same_input = sx_spread_same_input,
        .compute = sx_spread_compute,
        .field = offsetof(SxPortrait, spread),
        .free = (GDestroyNotify)sx_spread_free,
    },
    {
        .layers.has[SX_LAYER_DENSITY] = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_PLANE,
        .applies = sx_path_rounds_applies,
        .same_input = sx_path_rounds_same_samples,
        .compute = sx_density_compute,
        .field = offsetof(SxPortrait, density),
        .free = (GDestroyNotify)sx_density_free,
    },
    {
        .layers.has[SX_LAYER_SURVIVAL] = TRUE,
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .applies = sx_path_rounds_applies,
        .same_input = sx_risk_same_input,
        .compute = sx_risk_compute,
        .field = offsetof(SxPortrait, risk),
        .free = (GDestroyNotify)sx_risk_free,
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .applies = sx_risk_has_invasions,
        .same_input = sx_path_rounds_same_input,
        .compute = sx_risk_invasions,
        .field = offsetof(SxPortrait, invasions),
        .free = (GDestroyNotify)g_array_unref,
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .dependencies = SX_ON_SEARCH,
        .applies = sx_outside_applies,
        .same_input = same_period,
        .compute = sx_findings_outside,
        .field = offsetof(SxPortrait, outside),
        .free = (GDestroyNotify)sx_outside_free,
    },
    {
        .listed = TRUE,
        .stage = SX_STAGE_DEEP,
        .applies = may_be_chaotic,
        .same_input = sx_trajectories_same_starts,
        .compute = sx_findings_exponents,
        .field = offsetof(SxPortrait, exponents),
    },
};

const guint sx_n_parts = G_N_ELEMENTS(sx_parts);
