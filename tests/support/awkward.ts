/** Names that some program would run, misread or trip over. Each must be shown as typed and do nothing. */
export const AWKWARD = ['<script>alert(1)</script>', '=1+1', 'a_b & 50%', '../x', '__proto__'];
