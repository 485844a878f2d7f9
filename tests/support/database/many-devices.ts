/**
 * Stores `count` browsers with a subscription each. One in ten is of the invitation "many" and has a
 * message waiting. The first three are of the invitation "few", and subscribed over HTTP.
 */
export async function storeDevices(deployment, count) {
  await deployment.sql(`
    with numbered as (
      select n, md5('set' || n)::uuid as set_id, md5('subscription' || n)::uuid as id
      from generate_series(1, ${count}) n
    ), sets as (
      insert into belfry.sets (id, invitation)
      select set_id, case when n <= 3 then 'few' when n % 10 = 0 then 'many' end from numbered
    ), subscriptions as (
      insert into belfry.subscriptions (id, set_id, last_seq, simplepush, push_token, channel)
      select id, set_id, 1, false, md5(id::text), case when n > 3 then id end from numbered
    )
    insert into belfry.messages (subscription_id, seq, secret, accepted_at, expires_at, urgency, headers, body)
    select id, 1, gen_random_uuid(), now(), now() + interval '1 day', 2, '{}', ''
    from numbered where n % 10 = 0`);
}
