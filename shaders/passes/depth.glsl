// Shadow maps need only the cut-outs.

void main() {
#if LW_ALPHA_MASK
    if (lw_read_base_color().a < lw_properties_.w) discard;
#endif
}
