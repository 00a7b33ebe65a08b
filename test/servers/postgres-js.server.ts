import { importSuite } from '../import/suite';
import { ownDatabase } from './own-database';

importSuite(await ownDatabase('postgres', 'other_driver', 'postgres.js'));
