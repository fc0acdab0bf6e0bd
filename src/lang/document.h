/* A .phase text, parsed and checked. Immutable, so threads may share it. */
#pragma once

#include "lang/layer.h"
#include "model/expr.h"

#include <math.h>

#define SX_FORMAT_VERSION 1

typedef struct {
    double lo;
    double hi;
} SxRange;

/* Holds nothing, so that the first value taken in sets both ends. */
#define SX_RANGE_EMPTY ((SxRange){INFINITY, -INFINITY})

static inline gboolean
sx_range_equal(SxRange a, SxRange b)
{
    return a.lo == b.lo && a.hi == b.hi;
}

/* The term `coefficient dW` of an Itô equation. */
typedef struct {
    guint source;
    SxExpr *coefficient;
} SxNoiseTerm;

typedef struct {
    const char *name;
    const char *label;  /* NULL if none, as for every label */
    SxExpr *rate;       /* the drift, without the jumps; the number 0 if there is none */
    SxNoiseTerm *noise; /* one at most for each source */
    guint n_noise;
    gboolean has_equation; /* else only jumps move it */
    gboolean repeats;      /* it comes from the same indexed statement as the one before */
    gboolean has_range;
    SxRange range;
    SxExpr *threshold; /* the level at which it is extinct; NULL if none */
} SxVariable;

typedef struct {
    const char *name;
    const char *label;
    double value;
    gboolean has_range;
    SxRange range; /* as written, else a default; holds the value either way */
    gboolean log;  /* only while the whole range is positive */
} SxParameter;

/* A named quantity, or a function if it has arguments. */
typedef struct {
    const char *name;
    const char *label;
    guint n_arguments;
    const char **arguments;
    SxExpr *body;
    gboolean repeats; /* as for a variable */
} SxDefinition;

/* A coordinate numbers what can be plotted: the variables, then the named quantities. */
typedef struct {
    guint coordinate;
    gboolean log;
    gboolean has_range;
    SxRange range; /* log10 of the ends on a log axis, so that 1e-500 fits */
} SxViewAxis;

/* From where a view of three axes is seen, in degrees. */
typedef struct {
    double azimuth;
    double elevation; /* from -90 to 90 */
} SxCamera;

typedef struct {
    double *state;           /* a value for each variable */
    const SxExpr **formulas; /* that give those from the parameters; NULL for one left out */
} SxStart;

typedef struct {
    const char *label;
    SxExpr *condition;
} SxRegion;

typedef struct {
    const char *name;
} SxPreset;

typedef enum {
    SX_SCHEME_ADAPTIVE,
    SX_SCHEME_EULER,
    SX_SCHEME_RK4,
    SX_SCHEME_MILSTEIN,
    SX_N_SCHEMES,
} SxScheme;

typedef struct {
    SxScheme scheme;
    double step;           /* positive, but 0 for the adaptive scheme */
    gboolean interpolated; /* a fixed scheme makes a reset within its step, not at the end */
} SxMethod;

typedef struct {
    guint variable;
    SxExpr *value;
} SxAssignment;

/* Applied each time the condition becomes true. The values use the old state. */
typedef struct {
    SxExpr *condition;
    SxAssignment *assignments;
    guint n_assignments;
} SxReset;

/* A change of the environment's state. */
typedef struct {
    guint from;
    guint to;
    SxExpr *rate;
} SxTransition;

typedef struct {
    SxExpr *rate;
    SxAssignment *changes; /* each value is added to its variable */
    guint n_changes;
} SxJump;

typedef struct {
    guint parameter;
    gboolean log;
    gboolean has_range; /* else the slider's range holds, and its scale unless `log` is written */
    SxRange range;      /* the ends themselves, on a log axis too */
} SxParameterAxis;

/* The axes of the bifurcation diagram. */
typedef struct {
    SxParameterAxis along;
    gboolean period; /* the period of cycles is plotted, instead of the value's coordinate */
    SxViewAxis value;
} SxDiagramChoice;

/* Where a Poincaré section cuts the orbits. */
typedef struct {
    guint variable;
    double level;
    int sense; /* +1 for rising crossings, -1 for falling ones, 0 for both */
} SxSectionChoice;

/* What the time series shows. */
typedef struct {
    guint *coordinates;
    guint n_coordinates; /* 0 leaves the choice to the plot */
    gboolean log;
} SxSeriesChoice;

#define SX_DATA_TIME (-1)

typedef struct {
    int coordinate; /* or SX_DATA_TIME */
    double *values; /* one for each point; NaN where it is missing */
} SxDataColumn;

/* Observations. Their times have had the origin subtracted, so that they are the orbits' own. */
typedef struct {
    const char *label;
    SxDataColumn *columns;
    guint n_columns;
    guint n_points;
    double origin;
} SxDataSet;

/* A text on the figure. It shows where the axes are its two coordinates, in either order. */
typedef struct {
    const char *text;
    int coordinates[2]; /* one may be SX_DATA_TIME */
    double at[2];
} SxNote;

/* A ghost or an overlay; comparison.h makes a document of it. */
typedef struct {
    const char *label; /* for a ghost without one, its values that differ; NULL while none does */
    gboolean ghost;
    gboolean linked;  /* an overlay that takes its values, starts and time from this document */
    const char *text; /* of an overlay */
} SxComparison;

typedef struct {
    char *text;
    const char *title; /* NULL if none */
    const char *about;

    SxVariable *variables;
    guint n_variables; /* at least 1 */
    SxParameter *parameters;
    guint n_parameters;
    SxDefinition *quantities; /* in the order written; free of circles */
    guint n_quantities;
    SxDefinition *functions;
    guint n_functions;
    SxReset *resets;
    guint n_resets;
    const char **sources; /* the Brownian motions: W1 for dW1 */
    guint n_sources;
    const char **states; /* of the environment, which starts in the first */
    guint n_states;
    SxTransition *transitions;
    guint n_transitions;
    SxJump *jumps;
    guint n_jumps;
    double period;      /* of a model that depends on time; 0 if none is given */
    double individuals; /* in a unit of density; 0 if none is given */

    SxViewAxis view[3]; /* the first two variables if there is no `view` */
    guint n_view_axes;
    SxCamera camera;
    SxStart *starts;
    guint n_starts;
    gboolean has_time;
    double time; /* a default if there is no `time` */
    SxMethod method;
    guint64 seed;
    SxExpr **contours;
    guint n_contours;
    SxRegion *regions;
    guint n_regions;
    SxNote *notes;
    guint n_notes;
    SxPreset *presets;
    guint n_presets;
    SxDataSet *data_sets;
    guint n_data_sets;
    SxComparison *comparisons;
    guint n_comparisons;
    SxLayerSet layers;

    SxExpr *lyapunov; /* the candidates; NULL if none */
    SxExpr *dulac;
    gboolean has_horizon;
    double horizon; /* how long the box is carried by the flow; a tenth of the time by default */
    double moment;  /* the time at which a field that moves is shown */
    double *slice;  /* where hidden variables are held: NaN for one left out; NULL if all are */
    gboolean has_section;
    SxSectionChoice section;
    SxSeriesChoice series;

    /* By default these hold the first parameters, if there are any, and the first variable. */
    gboolean has_diagram;
    SxDiagramChoice diagram;
    gboolean has_regimes;
    SxParameterAxis regimes[2];
} SxDocument;

/* Fails with an SX_SOURCE_ERROR. */
SxDocument *sx_document_parse(const char *text, GError **error);
SxDocument *sx_document_ref(SxDocument *self);
void sx_document_unref(SxDocument *self);

/* These give -1 for an unknown name. */
int sx_document_find_coordinate(const SxDocument *self, const char *name);
int sx_document_find_parameter(const SxDocument *self, const char *name);
int sx_document_find_preset(const SxDocument *self, const char *name);

const char *sx_document_coordinate_name(const SxDocument *self, guint coordinate);
const char *sx_document_coordinate_label(const SxDocument *self, guint coordinate);

/* Whether it has Itô terms, a switching environment or jumps. */
gboolean sx_document_is_noisy(const SxDocument *self);

/* The axis that spans a parameter's slider. */
SxParameterAxis sx_document_slider_axis(const SxDocument *self, guint parameter);

/* The values of @coordinate, which may be SX_DATA_TIME, or NULL if they were not observed. */
const double *sx_data_set_get_column(const SxDataSet *self, int coordinate);

/* Its word after `method`. */
const char *sx_scheme_name(SxScheme scheme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDocument, sx_document_unref)
