#include <stdio.h>

#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "common/headless.h"

static void print_table(const headless_devices *devices) {
    if (devices->count) puts("index  kind      OpenGL  name");
    for (uint32_t i = 0; i < devices->count; i++) {
        const headless_device *device = &devices->items[i];
        printf("%-6u %-9s %-7s %s", i, device->software ? "software" : "hardware",
               device->version[0] ? device->version : "-", device->name);
        if (device->problem) printf("  [unusable: %s]", device->problem);
        puts(i == devices->default_index ? "  [default]" : "");
    }
}

static void print_json(const headless_devices *devices) {
    fputs("{\"devices\": [", stdout);
    for (uint32_t i = 0; i < devices->count; i++) {
        const headless_device *device = &devices->items[i];
        printf("%s{\"index\": %u, \"name\": ", i ? ", " : "", i);
        output_json_string(device->name);
        printf(", \"software\": %s, \"default\": %s, \"opengl\": ",
               device->software ? "true" : "false", i == devices->default_index ? "true" : "false");
        output_json_string(device->version[0] ? device->version : NULL);
        fputs(", \"problem\": ", stdout);
        output_json_string(device->problem);
        putchar('}');
    }
    puts("]}");
}

static lw_result run(const cli_options *options, lw_error *err) {
    headless_devices devices;
    const lw_result result = headless_list_devices(&devices, err);
    if (options->given & OPTION(JSON))
        print_json(&devices);
    else
        print_table(&devices);
    return result;
}

const cli_command devices_command = {
    .name = "devices",
    .summary = "list the devices that can draw with no display",
    .details = "Lists each device's index, kind, OpenGL version and name, and why one is\n"
               "unusable. The default is the first usable hardware, else software; --device\n"
               "takes an index or a part of a name. The viewer draws on its display's device.",
    .syntax = {NULL, OPTION(JSON)},
    .run = run,
};
