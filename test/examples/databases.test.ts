import Sqlite from 'better-sqlite3';
import { databaseExamplesSuite } from './databases.suite';

databaseExamplesSuite('examples', Sqlite);
