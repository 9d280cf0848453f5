/** Whatever the server's defaults, doubles come back to the last bit, times in one form, and a commit is on disk. */
export const SESSION = `set search_path = public; set extra_float_digits = 3; set timezone = 'UTC'; set datestyle = 'ISO';
  set default_transaction_isolation = 'read committed'; set jit = off;
  select set_config('synchronous_commit', 'on', false) where current_setting('synchronous_commit') = 'off'`
