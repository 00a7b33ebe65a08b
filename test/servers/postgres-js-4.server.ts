import { importSuite } from '../import/suite';
import { ownDatabase } from './own-database';

importSuite(await ownDatabase('postgres', 'newer_driver', 'postgres.js 4'));
