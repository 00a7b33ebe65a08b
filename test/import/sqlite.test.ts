import { sqliteSuites } from './suite';

sqliteSuites();
