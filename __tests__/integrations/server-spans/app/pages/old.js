import { work } from '../work';

export const getServerSideProps = async () => ({ props: { began: await work('props') } });

export default function Old({ began }) {
  return <p>{began}</p>;
}
