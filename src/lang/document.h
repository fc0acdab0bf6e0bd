/* A .phase text, parsed and checked. Immutable, so threads may share it. */
#pragma once

#include "analysis/fit/fit-problem.h"
#include "base/counted.h"
#include "lang/appearance.h"
#include "lang/panel.h"
#include "model/system.h"

#define SX_FORMAT_VERSION 1

typedef struct {
    const char *name;
} SxPreset;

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

/* What is to be fitted to the observations. */
typedef struct {
    SxUnknown unknowns[SX_MAX_UNKNOWNS];
    guint n_unknowns; /* 0 if there is no `fit` statement */
    SxMisfit misfit;
} SxFitChoice;

/* Turns a parameter's index into a note's coordinate, and back. */
#define SX_NOTE_PARAMETER(index) (-2 - (int)(index))

/* The upright axis of the graphs of functions, as a note's coordinate. */
#define SX_NOTE_HEIGHT (-G_MAXINT)

/* A text on the figure. It shows where the axes are its coordinates, in any order. */
typedef struct {
    const char *text;
    guint n_coordinates; /* 2, or 3 in space */
    int coordinates[3];  /* also SX_DATA_TIME, SX_NOTE_PARAMETER() or SX_NOTE_HEIGHT */
    double at[3];
    gboolean has_offset; /* else it stands where it covers least */
    double offset[2];    /* of its middle from its point, right and up, in figure units */
    gboolean arrow;
} SxNote;

/* The range of one axis of the time series. */
typedef struct {
    int coordinate; /* or SX_DATA_TIME */
    SxRange range;
} SxLimit;

#define SX_MAX_GRAPHS 8

/* Formulas that are plotted against one variable. */
typedef struct {
    int argument;    /* or SX_DATA_TIME */
    SxViewAxis axis; /* its scale and range */
    const SxExpr *formulas[SX_MAX_GRAPHS];
    SxSpan spans[SX_MAX_GRAPHS];
    guint n_formulas;
} SxFunctionGraph;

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

    SxModel model;
    SxStudy study;
    SxPanel *panels; /* at least one of each kind */
    guint n_panels;

    /* The first panel of each kind. The window and the commands show these. */
    SxPortraitPanel *portrait;
    SxSeriesPanel *series;
    SxDiagramPanel *diagram;
    SxRegimesPanel *regimes;
    SxReturnsPanel *returns;

    /* These show on every panel that has their coordinates. */
    SxNote *notes;
    guint n_notes;
    SxDataSet *data_sets;
    guint n_data_sets;
    SxComparison *comparisons;
    guint n_comparisons;

    SxFitChoice fit;
    SxStyleRule *styles; /* a later one wins */
    guint n_styles;
    SxLimit *limits;
    guint n_limits;
    gboolean equal_scales;   /* on the two axes of the portrait */
    gboolean stacked_scales; /* in the time series, even if there are only two */
    SxFunctionGraph graph;

    SxFigureSettings figure;
    SxSheetPanel *sheet;
    guint n_sheet_panels;

    SxPreset *presets;
    guint n_presets;
} SxDocument;

/* Fails with an SX_SOURCE_ERROR. */
SxDocument *sx_document_parse(const char *text, GError **error);
SX_DECLARE_COUNTED(SxDocument, sx_document)

/* These give -1 for an unknown name. */
int sx_document_find_coordinate(const SxDocument *self, const char *name);
int sx_document_find_parameter(const SxDocument *self, const char *name);
int sx_document_find_preset(const SxDocument *self, const char *name);

/* The system of its model and study, which keeps @self alive. These fail with an SX_SOURCE_ERROR,
 * and are as sx_system_new(), sx_system_new_like() and sx_system_with_auto_range(). */
SxSystem *sx_document_compile(SxDocument *self, GError **error);
SxSystem *sx_document_compile_like(SxDocument *self, const SxSystem *like, GError **error);
SxSystem *sx_document_compile_with_auto_range(SxDocument *self, GError **error);

/* The document that was compiled to give @system, or the system from which that was derived. */
SxDocument *sx_document_of(const SxSystem *system);

/* The layers that it shows, without those that its kind of model lacks. */
SxLayerSet sx_document_get_layers(const SxDocument *self);

/* The layers that its kind of model cannot have. */
SxLayerSet sx_document_get_meaningless_layers(const SxDocument *self);

/* The values of @coordinate, which may be SX_DATA_TIME, or NULL if they were not observed. */
const double *sx_data_set_get_column(const SxDataSet *self, int coordinate);

/* The range that `limits` gives @coordinate, which may be SX_DATA_TIME; or NULL. */
const SxRange *sx_document_find_limit(const SxDocument *self, int coordinate);

/* What the `style` statements for @target add up to, over what @below says. */
SxStyleRule sx_document_find_style(const SxDocument *self, SxStyleTarget target, SxStyleRule below);

/* Its word after `method`. */
const char *sx_scheme_name(SxScheme scheme);
