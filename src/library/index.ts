export { InputError } from '../analysis/errors';
