/* `epdwave list`: prints what is built in. */
#include <stdio.h>

#include "formats/yaml/target.h"
#include "lutlib/base/names.h"
#include "lutlib/checks/check.h"
#include "lutlib/otp/otp.h"
#include "tools/epdwave/commands.h"

static void print_controller(const struct controller *controller)
{
    const struct layout *layout = controller->layout;
    const char *separator = "";
    char otp[16] = "no OTP image";

    if (controller->otp)
        snprintf(otp, sizeof(otp), "OTP %4u bytes", controller->otp->bank_size);
    printf("%-9s LUT %3zu bytes  %-14s  ", controller->name, layout_size(layout), otp);
    for (enum mode mode = 0; mode < MODE_COUNT; mode++) {
        if (layout->modes[mode].rows) {
            printf("%s%s", separator, mode_names[mode]);
            separator = ", ";
        }
    }
    for (size_t i = 0; controller->aliases[i]; i++)
        printf("%s%s", i ? ", " : "  (also ", controller->aliases[i]);
    puts(controller->aliases[0] ? ")" : "");
}

static bool list_controllers(struct error *error)
{
    (void)error;
    for (const struct controller *const *controller = controllers; *controller; controller++)
        print_controller(*controller);
    return true;
}

static bool list_panels(struct error *error)
{
    struct arena arena = {0};
    struct target target;
    bool ok = true;

    for (const char *const *name = built_in_panel_names; ok && *name; name++) {
        ok = target_find_panel(*name, NULL, &arena, &target, error);
        if (ok)
            printf("%-15s %-8s %3u x %3u  %s\n", *name, target.controller->name,
                   target.panel->width, target.panel->height, target.panel->description);
    }
    arena_free(&arena);
    return ok;
}

static bool list_checks(struct error *error)
{
    (void)error;
    for (const struct check *check = checks; check->name; check++)
        printf("%-21s %s\n", check->name, check->summary);
    return true;
}

static bool run(const struct cli_arguments *arguments, struct error *error)
{
    static const char *const names[] = {"controllers", "panels", "checks", NULL};
    static bool (*const listers[])(struct error *) = {list_controllers, list_panels, list_checks};
    int index;

    if (!names_choose(names, "list", arguments->operands[0], NO_PLACE, &index, error)) {
        error->status = STATUS_USAGE;
        return false;
    }
    return listers[index](error);
}

const struct cli_command command_list = {
    .name = "list",
    .operands = "controllers|panels|checks",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "list what is built in, one to a line with its name first",
    .example = "epdwave list panels",
    .run = run,
};
