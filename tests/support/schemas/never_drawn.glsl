#error this plugin has schemas only
