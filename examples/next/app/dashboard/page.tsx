import { DelayControls } from '../../components/delays';
import { Dashboard } from './dashboard';

export default function DashboardPage() {
  return (
    <>
      <h1>Dashboard</h1>
      <DelayControls>
        <Dashboard />
      </DelayControls>
    </>
  );
}
