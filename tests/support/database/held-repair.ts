/** Statements that keep every node from taking the lease of repair, and that let them again. */
export const holdRepair = `
  create function public.held() returns trigger language plpgsql as 'begin return null; end';
  create trigger held before update of not_before on belfry.repair
    for each row execute function public.held()`;

export const releaseRepair = 'drop function public.held() cascade';
