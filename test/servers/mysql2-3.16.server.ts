import { importSuite } from '../import/suite';
import { ownDatabase } from './own-database';

importSuite(await ownDatabase('mariadb', 'older_driver', 'mysql2 3.16'));
