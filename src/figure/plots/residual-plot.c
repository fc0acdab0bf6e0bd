#include "figure/plots/residual-plot.h"

#include "figure/style.h"

#include <glib/gi18n.h>

#define TEXT_SIZE 11.0
#define INSET 6.0
#define DOT_RADIUS 2.2
#define MOST_DOTS 2000

static void
write_text(SxCanvas *canvas, SxText *text, SxPoint at, double align, const SxTheme *theme)
{
    sx_canvas_text(canvas, text, (SxAnchor){at, align}, theme->faint_ink);
    sx_text_free(text);
}

void
sx_residual_plot_draw(const SxFitReport *report, const SxPlane *plane, SxCanvas *canvas,
                      SxRect area, const SxTheme *theme)
{
    const SxFitProblem *problem = report->problem;
    guint count = problem->observations->len;
    double span = sx_fit_problem_observation(problem, count - 1)->time, reach = 0;
    double top = area.y + TEXT_SIZE + INSET, half = (area.y + area.height - INSET - top) / 2;
    double middle = sx_canvas_snap(canvas, top + half);

    for (guint i = 0; i < count; i++)
        reach = fmax(reach, fabs(report->residuals[i]));
    reach = reach > 0 ? sx_round_up(reach) : 1;

    for (int side = -1; side <= 1; side++) {
        double y = sx_canvas_snap(canvas, middle + side * half);

        sx_canvas_line(canvas, (SxPoint){area.x, y}, (SxPoint){area.x + area.width, y});
        sx_canvas_stroke(canvas, (SxStroke){sx_color_fade(theme->faint_ink, side ? 0.25 : 1),
                                            sx_canvas_hairline(canvas)});
    }

    SxText *limit = sx_text_new_plain(TEXT_SIZE, "±");
    sx_text_add_number(limit, reach, 2);
    write_text(canvas, limit, (SxPoint){area.x + area.width, area.y + TEXT_SIZE}, 1, theme);
    write_text(canvas, sx_text_new_plain(TEXT_SIZE, _("Residuals against time")),
               (SxPoint){area.x, area.y + TEXT_SIZE}, 0, theme);

    /* An odd stride keeps the columns of a table from hiding each other. */
    for (guint i = 0; i < count; i += count / MOST_DOTS | 1) {
        const SxObservation *observation = sx_fit_problem_observation(problem, i);
        double share = span > 0 ? observation->time / span : 0.5;
        guint rank = sx_style_variable_rank(plane, sx_system_get_dimension(problem->system),
                                            observation->coordinate);

        sx_canvas_disc(canvas,
                       (SxPoint){area.x + INSET + share * (area.width - 2 * INSET),
                                 middle - half * report->residuals[i] / reach},
                       DOT_RADIUS, 4);
        sx_canvas_fill(canvas, sx_theme_variable_color(theme, rank));
    }
}
