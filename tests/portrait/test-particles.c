#include "base/setup.h"
#include "planes.h"
#include "portrait/parts/particles.h"

#define COUNT 200

static SxParticles *
particles_for(const char *text, const SxPlane *plane)
{
    g_autoptr(SxSystem) system = sx_test_system(text);
    SxParticles *particles = sx_particles_new(COUNT);

    sx_particles_set_flow(particles, system, plane);
    return particles;
}

static void
test_they_follow_the_flow(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(SxParticles) particles = particles_for("x' = -1e6 y\ny' = 1e6 x", &plane);
    guint count;
    guint n_moving = 0;

    for (int frame = 0; frame < 600; frame++)
        sx_particles_advance(particles, 1.0 / 60);

    const SxParticle *all = sx_particles_get(particles, &count);
    g_assert_cmpuint(count, ==, COUNT);
    for (guint i = 0; i < count; i++) {
        SxPoint head = all[i].trail[0];
        SxPoint tail = all[i].trail[SX_TRAIL_LENGTH - 1];

        g_assert_true(sx_plane_contains(&plane, head));
        g_assert_true(all[i].opacity >= 0 && all[i].opacity <= 1);
        sx_assert_close(hypot(head.x, head.y), hypot(tail.x, tail.y), 1e-5);
        g_assert_cmpfloat(sx_point_distance(head, tail), <, 0.5);
        n_moving += tail.x * head.y - tail.y * head.x > 0;
    }
    g_assert_cmpuint(n_moving, >, COUNT * 9 / 10);
}

static void
test_a_slider_leaves_them_in_place(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(SxParticles) particles = particles_for("x' = -y\ny' = x", &plane);
    g_autoptr(SxSystem) faster = sx_test_system("x' = -2 y\ny' = x");
    guint count;
    SxPoint before = sx_particles_get(particles, &count)->trail[0];

    sx_particles_set_flow(particles, faster, &plane);
    g_assert_cmpfloat(sx_point_distance(before, sx_particles_get(particles, &count)->trail[0]), ==,
                      0);
}

static void
test_none_without_a_field(void)
{
    SxPlane plane = plane_of(-4, 4, -3, 3);
    g_autoptr(SxParticles) particles =
        particles_for("x' = y\ny' = z\nz' = x\nview x, y, z", &plane);
    guint count;

    sx_particles_advance(particles, 0.1);
    sx_particles_get(particles, &count);
    g_assert_cmpuint(count, ==, 0);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    sx_process_setup();
    g_test_add_func("/particles/follow-the-flow", test_they_follow_the_flow);
    g_test_add_func("/particles/stay-in-place", test_a_slider_leaves_them_in_place);
    g_test_add_func("/particles/no-field", test_none_without_a_field);
    return g_test_run();
}
