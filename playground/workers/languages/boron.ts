export { boron as language } from 'cellc/embed';
