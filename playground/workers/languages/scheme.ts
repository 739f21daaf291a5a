export { scheme as language } from 'cellc/embed';
