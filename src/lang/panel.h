/* A panel says what one plot of a document shows. */
#pragma once

#include "analysis/cycles/poincare.h"
#include "lang/layer.h"
#include "model/model.h"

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
    SxViewAxis view[3]; /* the first two variables if there is no `view` */
    guint n_view_axes;
    SxCamera camera;
    SxLayerSet layers; /* the time series follows these too */
    gboolean has_horizon;
    double horizon; /* how long the box is carried by the flow; a tenth of the time by default */
    double moment;  /* the time at which a field that moves is shown */
    double *slice;  /* where hidden variables are held: NaN for one left out; NULL if all are */
    gboolean has_section;
    SxPoincareSection section;
    double transient; /* the time that every plot leaves out of the orbits */
} SxPortraitPanel;

typedef struct {
    guint *coordinates;
    guint n_coordinates; /* 0 leaves the choice to the plot */
    gboolean log;
} SxSeriesPanel;

typedef struct {
    gboolean written; /* else it has the first parameter, if there is one, and the first variable */
    SxParameterAxis along;
    gboolean period; /* the period of cycles is plotted, instead of the value's coordinate */
    SxViewAxis value;
    gboolean exponent; /* the largest Lyapunov exponent is plotted too */
} SxDiagramPanel;

typedef struct {
    gboolean written; /* else it has the first two parameters, as far as there are any */
    SxParameterAxis axes[2];
} SxRegimesPanel;

typedef struct {
    gboolean written; /* else the plot chooses the coordinate */
    SxViewAxis value;
} SxReturnsPanel;

typedef enum {
    SX_PANEL_PORTRAIT,
    SX_PANEL_SERIES,
    SX_PANEL_DIAGRAM,
    SX_PANEL_REGIMES,
    SX_PANEL_RETURNS,
    SX_N_PANEL_KINDS,
} SxPanelKind;

typedef struct {
    SxPanelKind kind;
    union {
        SxPortraitPanel portrait;
        SxSeriesPanel series;
        SxDiagramPanel diagram;
        SxRegimesPanel regimes;
        SxReturnsPanel returns;
    };
} SxPanel;
