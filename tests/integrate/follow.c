#include "follow.h"

SxOrbit *
sx_test_follow_system(SxSystem *system, double duration, double tolerance)
{
    g_autoptr(SxFlow) flow =
        sx_flow_new(system, (SxFlowOptions){.tolerance = tolerance, .as_written = TRUE});
    SxLaunch launch = {sx_system_get_study(system)->starts[0].state, 0, duration};
    g_autoptr(GPtrArray) orbits = sx_orbit_record(flow, &launch, 1, NULL, NULL, NULL);

    return sx_orbit_ref(orbits->pdata[0]);
}

SxOrbit *
sx_test_follow(const char *text, double duration)
{
    g_autoptr(SxSystem) system = sx_test_system(text);

    return sx_test_follow_system(system, duration, 0);
}

const SxVariableSummary *
sx_test_variable(const SxOrbit *orbit, guint variable)
{
    return &sx_orbit_get_summary(orbit)->variables[variable];
}

void
sx_test_check_outcomes(const SxTestOutcome *outcomes, guint count)
{
    for (const SxTestOutcome *wanted = outcomes; wanted < outcomes + count; wanted++) {
        g_autoptr(SxOrbit) orbit = sx_test_follow(wanted->text, wanted->duration);
        const SxSummary *summary = sx_orbit_get_summary(orbit);

        g_test_message("%s\nends at t = %.17g on %.17g", wanted->text, summary->time,
                       summary->variables[0].final);
        g_assert_cmpstr(sx_end_name(summary->end), ==, sx_end_name(wanted->end));
        g_assert_cmpfloat_with_epsilon(summary->time, wanted->time, wanted->error);
        if (!isnan(wanted->final))
            g_assert_cmpfloat_with_epsilon(summary->variables[0].final, wanted->final,
                                           wanted->error);
    }
}
