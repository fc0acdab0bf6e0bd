/* A .phase text, parsed and checked. Immutable, so threads may share it. */
#pragma once

#include "lang/expr.h"
#include "lang/layer.h"

#define SX_FORMAT_VERSION 1

typedef struct {
    double lo;
    double hi;
} SxRange;

typedef struct {
    const char *name;
    const char *label; /* NULL if none, as for every label */
    SxExpr *rate;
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
    guint n_arguments;
    const char **arguments;
    SxExpr *body;
} SxDefinition;

/* A coordinate numbers what can be plotted: the variables, then the named quantities. */
typedef struct {
    guint coordinate;
    gboolean log;
    gboolean has_range;
    SxRange range; /* log10 of the ends on a log axis, so that 1e-500 fits */
} SxViewAxis;

typedef struct {
    double *state; /* a value for each variable */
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
    SX_N_SCHEMES,
} SxScheme;

typedef struct {
    SxScheme scheme;
    double step; /* positive, but 0 for the adaptive scheme */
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

    SxViewAxis view[3]; /* the first two variables if there is no `view` */
    guint n_view_axes;
    SxStart *starts;
    guint n_starts;
    gboolean has_time;
    double time; /* a default if there is no `time` */
    SxMethod method;
    SxExpr **contours;
    guint n_contours;
    SxRegion *regions;
    guint n_regions;
    SxPreset *presets;
    guint n_presets;
    SxLayerSet layers;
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

/* Its word after `method`. */
const char *sx_scheme_name(SxScheme scheme);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDocument, sx_document_unref)
