import { redirect } from 'next/navigation';

// @trace
export default async function Moved() {
  redirect('/cases');
}
